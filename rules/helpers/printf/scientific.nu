# Write a number with an exponent, as printf's %e does.
def scientific [decimals: int]: number -> string {
    let parts = $in | into float | into string --decimals 340 | parse --regex '(?<sign>-?)(?<whole>\d+)\.(?<fraction>\d+)' | first
    let all = $parts.whole + $parts.fraction
    let digits = $all | str trim --left --char 0
    let kept = $digits | fill --character 0 --width ($decimals + 1) | str substring 0..$decimals
    let rest = $digits | str substring ($decimals + 1).. | str trim --right --char 0
    let up = $rest > "5" or ($rest == "5" and $kept =~ '[13579]$')
    let rounded = if $up { ($kept | into int) + 1 | into string } else { $kept }
    let power = if $digits == "" { 0 } else { ($digits | str length) - 342 + ($rounded | str length) - $decimals }
    let mantissa = $rounded | str substring 0..$decimals | str replace --regex '^\d(?=\d)' '$0.'
    $"($parts.sign)($mantissa)e(if $power < 0 { '-' } else { '+' })($power | math abs | zero-pad 2)"
}
