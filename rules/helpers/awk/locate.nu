# The start and length of a regex's first match, as awk's RSTART and RLENGTH.
def locate [regex: string]: string -> record<start: int, length: int> {
    let found = parse --regex ('^(?<before>(?s:.*?))(?<text>' + $regex + ')') | get 0?
    if $found == null { return {start: 0, length: -1} }
    {start: (($found.before | str length --chars) + 1), length: ($found.text | str length --chars)}
}
