# Sort lines by keys, each computed for all lines at once. Ties keep their order, and --unique keeps the first.
def sort-on [...keys: closure, --reverse, --unique]: list<string> -> list<string> {
    let lines = $in
    let columns = $keys | each {|key| $lines | do $key }
    $columns | skip | reduce --fold $columns.0 {|column, earlier| $earlier | zip $column }
    | wrap key
    | merge ($lines | wrap line)
    | if $unique { uniq-by key } else { }
    | if $reverse { reverse | sort-by key --reverse } else { sort-by key }
    | get line
}
