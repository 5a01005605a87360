# Give -1, 0 or 1 for two values: as in awk, they compare as numbers if both look like numbers.
def compare [other: any]: any -> int {
    let pair = [$in $other]
    let numeric = $pair | all { $"($in | default 0)" =~ '^\s*[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?\s*$' }
    let pair = $pair | each { if $numeric { $in | default 0 | into float } else { $in | default "" | into string } }
    if $pair.0 < $pair.1 { -1 } else if $pair.0 > $pair.1 { 1 } else { 0 }
}
