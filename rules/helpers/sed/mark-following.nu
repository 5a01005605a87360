# Like enumerate, with a column for each line that passes the test and the count of lines after it.
def mark-following [count: int, starts: closure]: list<string> -> table {
    enumerate | generate {|row, end = -1|
        let end = if $row.index > $end and (do $starts $row.item $row.index) { $row.index + $count } else { $end }
        {out: {...$row, inside: ($row.index <= $end), closes: ($row.index == $end)}, next: $end}
    }
}
