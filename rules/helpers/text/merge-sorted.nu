# Pair the items of two sorted lists by a key. An item without a partner is paired with null.
def merge-sorted [left: list, right: list, key: closure]: any -> table {
    let keys = [($left | each $key) ($right | each $key)]
    generate {|at|
        let a = $keys.0 | get --optional $at.0
        let b = $keys.1 | get --optional $at.1
        let takes = [($a != null and ($b == null or $a <= $b)) ($b != null and ($a == null or $b <= $a))]
        if true not-in $takes { return {} }
        {
            out: {left: (if $takes.0 { $left | get $at.0 }), right: (if $takes.1 { $right | get $at.1 })}
            next: [($at.0 + ($takes.0 | into int)) ($at.1 + ($takes.1 | into int))]
        }
    } [0 0]
}
