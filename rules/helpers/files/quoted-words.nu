# Split lines into words as xargs does: at blanks, except within quotes or after a backslash.
def quoted-words []: list<string> -> list<string> {
    parse --regex r#'(?<word>(?:"[^"]*"|'[^']*'|\\.|[^ \t])+)'# | get word | unquote-words
}
