# Keep the lines that pass a test and those around them, marked as grep marks them.
def with-context [test: closure, --before = 0, --after = 0, --max = -1, --numbered, --label: string, --separator: any = "--"]: list<string> -> list<string> {
    enumerate | generate {|row, state = {held: [], due: 0, hits: 0, last: -1}|
        let hit = $state.hits != $max and (do $test $row.item)
        let number = if $numbered { $row.index + 1 }
        let held = $state.held | append ([$label $number $row.item] | compact | str join (if $hit { ":" } else { "-" }))
        if not $hit and $state.due == 0 { return {next: ($state | update held ($held | last $before))} }
        let is_apart = $state.last >= 0 and $state.last + ($held | length) < $row.index
        {
            out: (if $is_apart { $held | prepend $separator } else { $held })
            next: {held: [], due: (if $hit { $after } else { $state.due - 1 }), hits: ($state.hits + ($hit | into int)), last: $row.index}
        }
    } | flatten
}
