# Where a text is first found, in characters counted from 1, or 0, as awk's index gives it.
def position-of [part: string]: string -> int {
    let text = $in
    let at = $text | str index-of $part
    if $at < 0 { 0 } else { ($text | str substring 0..<$at | str length --chars) + 1 }
}
