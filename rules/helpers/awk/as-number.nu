# Read the number that a text starts with, or 0, as awk does.
def as-number []: any -> float {
    $"($in)" | parse --regex '^\s*(?<n>[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)' | get n.0? | default 0 | into float
}
