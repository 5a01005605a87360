# The number that a text starts with as a key, or an empty list, which `sort -g` puts first.
def leading-float []: string -> list<float> {
    parse --regex '(?i)^\s*(?<n>[-+]?(?:0x\h+|inf|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?))'
    | each { if $in.n =~ '(?i)x' { $in.n | parse-int } else { $in.n } | into float | $in + 0 }
    # Nushell takes tiny numbers for equal, so a root breaks their tie.
    | each {|number| [$number (if $number == 0 { $number / (($number | math abs) + 1e-310) ** 0.96 } else { 0.0 })] } | flatten
}
