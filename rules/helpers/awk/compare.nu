# Give a number below, at or above 0 for two values. As in awk, they compare as numbers if both are numbers.
def compare [other: any]: any -> number {
    let value = $in
    let gap = try { ($value | into float) - ($other | into float) }
    # Nushell takes a tiny gap for 0.
    if $gap != null and $gap * 0 == 0 { return (if $gap == 0 { $gap * 1e308 } else { $gap }) }
    # Null counts as 0, and "inf" and "nan" are no numbers.
    let numbers = if $"($value)($other)" !~ '[nN]' { try { [($value | default 0 | into float) ($other | default 0 | into float)] } }
    let pair = $numbers | default ([$value $other] | into string)
    if $pair.0 < $pair.1 { -1 } else if $pair.0 > $pair.1 { 1 } else { 0 }
}
