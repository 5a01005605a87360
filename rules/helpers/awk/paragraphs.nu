# Split a text at its empty lines.
def paragraphs []: string -> list<string> {
    $in | split row --regex '^\n+|\n\n+|\n$' | compact --empty
}
