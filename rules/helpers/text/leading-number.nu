# The number that a text starts with, or 0, as `sort -n` reads it.
def leading-number [] {
    let digits = $in | str replace --regex '^[ \t]*(-?)0*([0-9]*)(\.[0-9]*[1-9])?.*' '${1}0$2$3'
    if $digits =~ '\.|09\d{18}|\d{21}' { $digits | into float } else { $digits | into int }
}
