# Sort lines by keys that are computed once. Ties keep their order, and --unique keeps the first.
def sort-on [...keys: closure, --reverse, --unique] {
    each {|line| {key: ($keys | each {|key| $line | do $key }), line: $line} }
    | if $unique { uniq-by key } else { }
    | if $reverse { reverse | sort-by key --reverse } else { sort-by key }
    | get line
}
