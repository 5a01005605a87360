# Write a number as awk does: in full if it is whole, else to six significant digits.
def number-text []: any -> string {
    let n = $in
    if ($n | describe) != "float" { return $"($n)" }
    if "." not-in ($n | into string) { return ($n + 0 | into string --decimals 0) }
    let power = ($n | math abs) / 0.9999995 | math log 10 | math floor
    if $power in -4..5 { $n | into string --decimals (5 - $power) } else {
        $"($n * 10.0 ** (0 - $power) | into string --decimals 5)e(if $power > 0 { '+' })($power)"
    } | str replace --regex '\.?0*(?=e)|\.0*$|(\.\d*?)0+$' '$1' | str replace --regex '(?<=e.)(?=\d$)' '0'
}
