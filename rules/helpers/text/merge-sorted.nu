# Pair the items of two sorted lists by a key, as comm and join do. One without a partner gets null.
def merge-sorted [left: list, right: list, key: closure] {
    let keys = [($left | each $key) ($right | each $key)]
    let pairs = generate {|at|
        let a = $keys.0 | get --optional $at.0
        let b = $keys.1 | get --optional $at.1
        let takes = [($a != null and ($b == null or $a <= $b)) ($b != null and ($a == null or $b <= $a))]
        if true not-in $takes { return {} }
        {
            out: {left: (if $takes.0 { $left | get $at.0 }), right: (if $takes.1 { $right | get $at.1 })}
            next: [($at.0 + ($takes.0 | into int)) ($at.1 + ($takes.1 | into int))]
        }
    } [0 0] | collect
    let paired = $pairs | take while { $in.left != null and $in.right != null } | length
    let sorted = $paired == ($pairs | length) or ($keys | all { skip ([$paired 1] | math max | $in - 1) | $in == ($in | sort) })
    if not $sorted { print --stderr "input is not in sorted order" }
    {pairs: $pairs, sorted: $sorted}
}
