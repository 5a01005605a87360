# Read an integer as `[` does. Anything else is NaN, with which every comparison is false.
def test-int [--quiet]: string -> number {
    let text = $in
    if $text =~ '^\s*[-+]?\d+\s*$' { return ($text | str trim | into int) }
    if not $quiet { print --stderr $"($text): integer expression expected" }
    NaN
}
