# Add an item to a list. It is not copied if the caller empties its variable, as in `$a | push ($a = []; $item)`.
def push [item] {
    mut items = collect
    {items: $items} | upsert ([items ($items | length)] | into cell-path) ($items = []; $item) | get items
}
