# Read an integer as `[` does. Anything else is NaN, with which every comparison is false.
def test-int [--quiet]: string -> number {
    if $in =~ '^\s*[-+]?\d+\s*$' { return ($in | str trim | into int) }
    if not $quiet { print --stderr $"($in): integer expression expected" }
    NaN
}
