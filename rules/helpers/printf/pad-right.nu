# Left-align text in a width that counts bytes, as printf does.
def pad-right [width: int]: string -> string {
    let text = $in
    $text + ("" | fill --width ([0 ($width - ($text | str length))] | math max))
}
