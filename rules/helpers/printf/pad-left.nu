# Right-align text in a width that counts bytes, as printf does.
def pad-left [width: int]: string -> string {
    let text = $in
    ("" | fill --width ([0 ($width - ($text | str length))] | math max)) + $text
}
