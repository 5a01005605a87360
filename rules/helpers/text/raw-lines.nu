# Split text after each newline, so that joining the lines gives it back exactly.
def raw-lines [] {
    $in | split row --regex '(?<=\n)' | compact --empty
}
