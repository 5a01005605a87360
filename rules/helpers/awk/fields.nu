# Split a line at runs of blanks, as awk does.
def fields []: string -> list<string> {
    split row --regex '[ \t\n]+' | compact --empty
}
