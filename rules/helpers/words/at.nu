# The item at an index, or null. A negative index counts from the end.
def at [index: int]: list -> any {
    let items = $in
    let position = if $index < 0 { ($items | length) + $index } else { $index }
    if $position >= 0 { $items | get --optional $position }
}
