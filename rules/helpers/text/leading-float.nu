# The number that a text starts with as a list of one, or an empty list, which `sort -g` puts first.
def leading-float []: string -> list<float> {
    parse --regex '(?i)^\s*(?<n>[-+]?(?:0x\h+|inf|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?))'
    | each { if $in.n =~ '(?i)x' { $in.n | parse-int } else { $in.n } | into float | $in + 0 }
}
