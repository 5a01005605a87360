# Pair equal lines, as comm does. Like it, this checks their order only past the pairs at the start.
def compare-sorted [left: list, right: list]: any -> record {
    let pairs = merge-sorted $left $right { $in }
    let paired = $pairs | take while { $in.left == $in.right } | length
    let rests = [$left $right] | each {|lines| if ($lines | length) == $paired + 1 { $lines | last 2 } else { $lines | skip $paired } }
    {pairs: $pairs, sorted: ($rests | check-order)}
}
