# Read a time as sleep does: seconds, or a number with s, m, h or d.
def as-duration []: string -> duration {
    str replace --regex '[smhd]?$' { match $in { m => "min", h => "hr", d => "day", _ => "sec" } } | into duration
}
