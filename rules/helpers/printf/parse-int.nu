# Read an integer as printf does: 0x1f is hex, 017 is octal and 'a is a character's code.
def parse-int []: string -> int {
    let text = $in
    if $text =~ '^[\x22\x27]' { return ($text | str substring 1.. | code-point) }
    let number = $text | parse --regex '^\s*(?<sign>[-+]?)(?<digits>0[xX]\h+|0[0-7]*|\d*)(?<rest>(?s).*)' | first
    if $number.rest != "" { print --stderr $"printf: ($text): invalid number" }
    let radix = if $number.digits =~ '^0\d' { 8 } else if $number.digits =~ '[xX]' { 16 } else { 10 }
    $"($number.sign)0($number.digits | str replace --regex '0[xX]' '')" | into int --radix $radix
}
