# The arguments that follow the options. A letter with a colon after it takes a value, as for `getopts`.
def operands [letters: string]: list<string> -> list<string> {
    mut args = $in
    while ($args.0? | default "") =~ '(?s)^-.' {
        if $args.0 == "--" { return ($args | skip) }
        let value = $args.0 | split chars | skip | skip until {|letter| $letter != ":" and $"($letter):" in $letters }
        $args = $args | skip (if ($value | length) == 1 { 2 } else { 1 })
    }
    $args
}
