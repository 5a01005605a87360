# A key that orders sizes such as 900K and 2G, as `sort -h` does: by unit, then by number.
def size-order []: string -> list {
    let number = $in | leading-number
    let unit = $in | parse --regex '^[ \t]*-?[0-9]*\.?[0-9]*(?<unit>[kKMGTPEZY])' | get unit.0? | default " "
    let rank = " KMGTPEZY" | str index-of ($unit | str uppercase)
    [(if $number > 0 { $rank } else if $number < 0 { 0 - $rank } else { 0 }) $number]
}
