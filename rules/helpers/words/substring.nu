# Take characters as ${text:offset:length} does: negative numbers count from the end.
def substring [offset: int, length?: int]: string -> string {
    let rest = split chars | from-index $offset
    (if $length == null { $rest } else if $length < 0 { $rest | drop (0 - $length) } else { $rest | first $length }) | str join
}
