# Write a number as awk does: in full if it is whole, else to six significant digits.
def number-text []: any -> string {
    let number = $in
    if ($number | describe) != "float" { return $"($number)" }
    if "." not-in ($number | into string) { return ($number + 0 | into string --decimals 0) }
    let power = ($number | math abs) / 0.9999995 | math log 10 | math floor
    let text = if $power in -4..5 { $number | into string --decimals (5 - $power) } else {
        let digits = $number * 10.0 ** (0 - $power) | into string --decimals 5
        $"($digits)e(if $power > 0 { '+' } else { '-' })($power | math abs | fill --alignment right --character 0 --width 2)"
    }
    $text | str replace --regex '\.?0*(?=e)|\.0*$|(\.\d*?)0+$' '$1'
}
