# Multiply, and wrap around at 64 bits as bash does. The products of signed halves cannot overflow.
def wrapping-mul [left: int, right: int]: nothing -> int {
    let low = [$left $right] | each { ($in bit-shl 32) bit-shr 32 }
    let cross = (($left bit-shr 32) - ($low.0 bit-shr 32)) * $low.1 + (($right bit-shr 32) - ($low.1 bit-shr 32)) * $low.0
    wrapping-add ($low.0 * $low.1) ($cross bit-shl 32)
}
