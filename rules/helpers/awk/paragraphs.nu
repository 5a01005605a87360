# Split a text at its empty lines.
def paragraphs [] {
    $in | split row --regex '^\n+|\n\n+|\n$' | compact --empty
}
