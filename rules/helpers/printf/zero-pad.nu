# Pad a number with zeros, after its sign.
def zero-pad [width: int]: any -> string {
    fill --alignment right --character 0 --width $width | str replace --regex '^(0+)([-+ ]|0[xX])' '$2$1'
}
