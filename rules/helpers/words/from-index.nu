# The items from an index on. A negative index counts from the end.
def from-index [index: int]: list -> list {
    let items = $in
    if $index >= 0 { $items | skip $index } else if ($items | length) + $index < 0 { [] } else { $items | last (0 - $index) }
}
