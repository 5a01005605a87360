# Subtract, and wrap around at 64 bits as bash does.
def wrapping-sub [left: int, right: int]: nothing -> int {
    -1 - (wrapping-add (-1 - $left) $right)
}
