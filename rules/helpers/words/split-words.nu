# Split text at blanks, as bash does with an unquoted variable.
def split-words []: string -> list<string> {
    split row --regex '[ \t\n]+' | compact --empty
}
