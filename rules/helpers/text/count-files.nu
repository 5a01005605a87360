# A row of counts for each file, and their total if there are several, laid out as wc does.
def count-files [files: list<string>, ...counters: closure, --quiet]: any -> list<string> {
    let rows = $files | each {|file|
        let data = [$file] | readable --quiet=$quiet --dots | each {|file| open --raw (exact-path $file) } | get 0? | default ""
        if (exact-path $file | path exists) { {name: $file, counts: ($counters | each {|count| $data | do $count }), size: ($data | into binary | bytes length)} }
    }
    let totals = $counters | enumerate | each {|column| $rows.counts | each { get $column.index } | append 0 | math sum }
    let digits = $rows.size | append 0 | math sum | into string | str length
    let width = if ($files | length) * ($counters | length) == 1 { 1 } else if ($rows.name | all { can-read --dots }) { $digits } else { [$digits 7] | math max }
    $rows
    | append (if ($files | length) > 1 { {name: "total", counts: $totals} })
    | each {|row| $row.counts | fill --alignment right --width $width | append $row.name | str join " " }
}
