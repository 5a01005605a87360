# The number that a text starts with, or 0, as `sort -n` reads it.
def leading-number [] {
    let digits = $in | str replace --regex '^[ \t]*(-?)0*([0-9]*)(\.[0-9]*[1-9])?.*' '${1}0$2$3'
    if "." in $digits or $digits =~ '09[0-9]{18}|[0-9]{21}' { $digits | into float } else { $digits | into int }
}
