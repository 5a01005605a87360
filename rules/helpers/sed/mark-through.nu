# Like enumerate, with a column for the lines up to and including the first that passes the test.
def mark-through [ends: closure]: list<string> -> table {
    enumerate | generate {|row, inside = true|
        let closes = $inside and (do $ends $row.item)
        {out: {...$row, inside: $inside, closes: $closes}, next: ($inside and not $closes)}
    }
}
