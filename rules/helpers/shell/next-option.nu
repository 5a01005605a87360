# Read the next option from the arguments, as `getopts` does. `read` letters of argument `index` are done.
def next-option [letters: string, index: int, read: int, --quiet]: list<string> -> record {
    let args = $in
    let index = [([$index 1] | math max) (($args | length) + 1)] | math min
    let word = $args | get --optional ($index - 1) | default ""
    if $word !~ '^-.' or $word == "--" { return {found: false, letter: "?", value: "", index: ($index + ($word == "--" | into int)), read: 0} }
    let rest = $word | split chars | skip ($read + 1)
    let letter = $rest.0
    let attached = $rest | skip | str join
    let next = {found: true, letter: $letter, value: "", index: ($index + 1), read: 0}
    let within = if $attached == "" { $next } else { $next | merge {index: $index, read: ($read + 1)} }
    let is_known = $letter != ":" and $letter in $letters
    if $is_known and $"($letter):" not-in $letters { return $within }
    if $is_known and $attached != "" { return ($next | merge {value: $attached}) }
    if $is_known and $index < ($args | length) { return ($next | merge {value: ($args | get $index), index: ($index + 2)}) }
    if ($letters starts-with ":") { return ($within | merge {letter: (if $is_known { ":" } else { "?" }), value: $letter}) }
    if not $quiet { print --stderr $"(if $is_known { 'option requires an argument' } else { 'illegal option' }) -- ($letter)" }
    $within | merge {letter: "?"}
}
