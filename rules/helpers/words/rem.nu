# The remainder with the sign of the dividend, as in bash.
def rem [dividend: int, divisor: int]: nothing -> int {
    (($dividend | math abs) mod ($divisor | math abs)) * (if $dividend < 0 { -1 } else { 1 })
}
