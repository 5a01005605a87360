# Read a number as bash's arithmetic does: empty text or an unset name is 0, and a leading 0 means octal.
def as-int [--any-form]: string -> int {
    let text = str trim
    if $any_form {
        for number in ($text | parse --regex '^(?<sign>[-+]?)(?:(?<base>\d+)#|(?<hex>0[xX])|(?=[1-9]))(?<digits>\w+)$') {
            let radix = $number.base | default --empty (if ($number.hex | is-empty) { 10 } else { 16 }) | into int
            let digits = $number.digits | split chars | into int --radix $radix
            let value = $digits | reduce {|digit, sum| wrapping-add (wrapping-mul $sum $radix) $digit }
            return (if $number.sign == "-" { wrapping-sub 0 $value } else { $value })
        }
    }
    if $text =~ '^[-+]?[1-9]\d*$' { return ($text | into int) }
    if $text =~ '^(-?-?[A-Za-z_]\w*|[-+]?0)?$' { return (if $text starts-with "--" { -1 } else { 0 }) }
    let number = $text | parse --regex '^(?<sign>[-+]?)(?:(?<base>\d+)#|(?<hex>0[xX])|0)(?<digits>\w+)$' | get 0?
    if $number == null { error make --unspanned $"($text) is not a number" }
    let radix = $number.base | default --empty (if ($number.hex | is-empty) { 8 } else { 16 }) | into int
    ($number.digits | into int --radix $radix) * (if $number.sign == "-" { -1 } else { 1 })
}
