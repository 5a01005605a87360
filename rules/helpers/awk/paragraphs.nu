# Split a text at its empty lines.
def paragraphs [] {
    split row --regex '^\n+|\n\n+|\n$' | compact --empty
}
