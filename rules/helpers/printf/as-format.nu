# What printf makes of a format without arguments. Only one that holds a % needs the real printf.
def as-format [] {
    if "%" in $in { (^printf -- $in | complete).stdout } else { $in | unescape-format }
}
