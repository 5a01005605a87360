# Leave a gap in a list, as `unset` does in an array. A gap at the end is dropped.
def unset-at [index: int]: list -> list {
    put $index null | reverse | skip while {|item| $item == null } | reverse
}
