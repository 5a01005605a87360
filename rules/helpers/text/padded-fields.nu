# Split a line into fields that keep the blanks before them, as sort and uniq do.
def padded-fields []: string -> list<string> {
    split row --regex '(?<=[^ \t])(?=[ \t])'
}
