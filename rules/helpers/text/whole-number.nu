# Read a decimal integer, and fail on anything else.
def whole-number []: string -> int {
    if $in =~ '^\s*-?\d+\s*$' { $in | into int } else { error make --unspanned {msg: $"not an integer: '($in)'"} }
}
