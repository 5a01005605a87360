# Like enumerate, with columns for the ranges that open at one line and close at a later one.
def mark-range [starts: closure, ends: closure]: list<string> -> table {
    enumerate | generate {|row, open = false|
        let opens = not $open and (do $starts $row.item $row.index)
        let closes = $open and (do $ends $row.item)
        let inside = $open or $opens
        {out: {...$row, inside: $inside, opens: $opens, closes: $closes}, next: ($inside and not $closes)}
    }
}
