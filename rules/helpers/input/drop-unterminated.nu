# Pass on whole lines as they come, and leave out a last one that has no newline, as `while read` does.
def drop-unterminated [] {
    into binary | each {} | append [] | generate {|chunk, rest = 0x[]|
        let data = $rest ++ $chunk
        let end = ($data | bytes index-of --end 0x[0a]) + 1
        {out: ($data | first $end), next: ($data | skip $end)}
    } | bytes collect
}
