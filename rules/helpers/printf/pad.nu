# Align text to the right, or to the left if the width is negative.
def pad [width: int]: string -> string {
    if $width < 0 { $in | pad-right (0 - $width) } else { $in | pad-left $width }
}
