# Pair each row with every row of the other sorted list that has the same key, its first item, as join does.
def join-sorted [left: list, right: list] {
    merge-sorted ($left | chunk-by { first }) ($right | chunk-by { first }) { $in.0.0 }
    | update pairs {
        each --flatten {|runs|
            $runs.left | default [null] | each --flatten --keep-empty {|left|
                $runs.right | default [null] | each {|right| {left: $left, right: $right} }
            }
        }
    }
}
