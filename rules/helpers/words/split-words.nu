# Split text at blanks, as bash does with an unquoted variable.
def split-words [] {
    split row --regex '[ \t\n]+' | compact --empty
}
