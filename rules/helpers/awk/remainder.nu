# The remainder with the sign of the input, as awk's % gives it.
def remainder [divisor: number]: number -> number {
    let n = $in
    (($n | math abs) mod ($divisor | math abs)) * (if $n < 0 { -1 } else { 1 })
}
