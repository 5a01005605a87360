# The number that a text starts with, or 0, as `sort -n` reads it. It also takes a list of texts.
def leading-number [] {
    let digits = $in | str replace --regex '^[ \t]*(-?)0*([0-9]*)(\.[0-9]*[1-9])?.*' '${1}0$2$3'
    if ($digits | str join " ") !~ '\.|[0-9]{20}' { return ($digits | into int) }
    $digits | each { if "." in $in or $in =~ '09[0-9]{18}|[0-9]{21}' { $in | into float } else { $in | into int } }
}
