# Split text after each newline, so that joining the lines gives it back exactly.
def raw-lines []: string -> list<string> {
    $in | split row --regex '(?<=\n)' | compact --empty
}
