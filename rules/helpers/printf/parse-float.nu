# Read a number as bash's printf does. Its 64-bit mantissa decides which way a tie such as 0.15 rounds.
def parse-float []: string -> float {
    let text = $in | str trim --left
    let digits = $text | parse --regex '^(?<n>[-+]?(?!0[xX])(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)' | get n.0?
    if $digits == null { return ($text | parse-int | into float) }
    if $digits != $text { print --stderr $"printf: ($text): invalid number" }
    let number = $digits | into float
    if $digits !~ '^(?=.{0,16}$).*\.\d*50*$' { return $number }
    let scale = 10 ** ($digits | split row . | last | str length)
    let shifts = 63 - ($number | math abs | math log 2 | math floor)
    let rest = 1..$shifts | reduce --fold ($digits | str replace . "" | into int | math abs) {|_, rest| $rest * 2 mod $scale }
    $number * (if $rest == 0 { 1 } else if $rest * 2 > $scale { 1 + 4e-16 } else { 1 - 4e-16 })
}
