# Give -1, 0 or 1 for two values. As in awk, they compare as numbers if both are numbers ("inf" and "nan" are not).
def compare [other: any]: any -> int {
    let value = $in
    let numbers = if $"($value)($other)" !~ '[nN]' { try { [($value | default 0 | into float) ($other | default 0 | into float)] } }
    let pair = $numbers | default [($value | default "" | into string) ($other | default "" | into string)]
    if $pair.0 < $pair.1 { -1 } else if $pair.0 > $pair.1 { 1 } else { 0 }
}
