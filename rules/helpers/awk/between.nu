# Keep each run of rows from one that passes the first test to the next that passes the second.
def between [starts: closure, ends: closure]: list -> list {
    generate {|row, inside = false|
        if $inside or ($row | do $starts $row) { {out: $row, next: (not ($row | do $ends $row))} } else { {next: false} }
    }
}
