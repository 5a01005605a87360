# Add, and wrap around at 64 bits as bash does.
def wrapping-add [left: int, right: int]: nothing -> int {
    let sign = 1 bit-shl 63
    if ($left < 0) != ($right < 0) { $left + $right } else { (($left bit-xor $sign) + $right) bit-xor $sign }
}
