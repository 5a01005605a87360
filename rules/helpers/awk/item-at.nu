# An item of a list, or null for an index outside it.
def item-at [index: int]: list -> any {
    if $index >= 0 { $in | get --optional $index }
}
