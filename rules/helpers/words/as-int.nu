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
    if $text =~ '^(-?-?[A-Za-z_]\w*)?$' { return (if $text starts-with "--" { -1 } else { 0 }) }
    if $text !~ '^[-+]?\d+$|^0x\h+$' { error make --unspanned $"($text) is not a number" }
    $text | into int --radix (if $text =~ '^[-+]?[1-9]\d*$' { 10 } else { 8 })
}
