# Set an item of a list, which grows as needed. A gap holds null.
def put [index: int, value]: list -> list {
    let items = $in
    let gap = $index - ($items | length)
    if $gap >= 0 { return ($items ++ (0..<$gap | each --keep-empty { null }) ++ [$value]) }
    $items | update (if $index < 0 { ($items | length) + $index } else { $index }) $value
}
