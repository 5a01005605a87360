# Read each line as one word, as xargs -I does: without leading blanks, quotes and backslashes.
def quoted-lines []: list<string> -> list<string> {
    str replace --regex '^[ \t]+' "" | compact --empty | unquote-words
}
