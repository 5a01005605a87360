# Set an item of a list, which grows as needed. A gap holds null. Only a list inside a record changes in place.
def put [index: int, value] {
    mut items = collect
    let count = $items | length
    if $index > $count { $items ++= $count..<$index | each --keep-empty { null } }
    let place = [items (if $index < 0 { $count + $index } else { $index })] | into cell-path
    {items: $items} | upsert $place ($items = []; $value) | get items
}
