# Pair the rows that have the same first item, as join does. It checks their order only past the first lone row.
def join-sorted [left: list, right: list]: any -> record {
    let runs = merge-sorted ($left | chunk-by { first }) ($right | chunk-by { first }) { $in.0.0 }
    let pairs = $runs | each --flatten {|run|
        $run.left | default [null] | each --flatten --keep-empty {|left|
            $run.right | default [null] | each {|right| {left: $left, right: $right} }
        }
    }
    let rest = $pairs | skip while { $in.left != null and $in.right != null }
    let both = ($rest | any { $in.left != null }) and ($rest | any { $in.right != null })
    let keys = [left right] | each {|side| $rest | skip | get $side | compact | each { first } }
    {pairs: $pairs, sorted: (not $both or ($keys | check-order))}
}
