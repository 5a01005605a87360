# Read the number that a text starts with, or 0, as awk does.
def as-number []: any -> float {
    $"($in)" | parse --regex '^\s*(?<n>[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)' | get n.0? | default 0 | into float
}
