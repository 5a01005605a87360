# What printf makes of a format without arguments. Only one that holds a % needs the real printf.
def as-format []: string -> string {
    if "%" in $in { (^printf -- $in | complete).stdout } else { $in | unescape-format }
}
