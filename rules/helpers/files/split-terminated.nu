# Split a text into the items that a mark ends.
def split-terminated [mark: string]: string -> list<string> {
    let items = $in | split row $mark
    if ($items | last) == "" { $items | drop } else { $items }
}
