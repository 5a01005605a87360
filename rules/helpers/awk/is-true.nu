# Whether awk takes a value for true: it is neither empty nor a number that is 0.
def is-true []: any -> bool {
    $"($in)" !~ '^$|^\s*[-+]?(0+\.?0*|\.0+)([eE][-+]?\d+)?\s*$'
}
