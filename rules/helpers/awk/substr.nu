# The characters from a position, counted from 1, as awk's substr gives them.
def substr [start: int, count?: int]: string -> string {
    let rest = split chars | skip ([$start 1] | math max | $in - 1)
    if $count == null { $rest } else { $rest | first ([$count 0] | math max) } | str join
}
