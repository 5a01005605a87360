# Split a text into the items that a mark ends.
def split-terminated [mark] {
    split row $mark | collect | if ($in | last) == "" { drop } else { }
}
