# One field, counted from 1. As with cut, a line without the separator stays whole.
def cut-field [separator: string, number: int]: string -> string {
    let fields = $in | split row $separator
    if ($fields | length) == 1 { $fields.0 } else { $fields | get --optional ($number - 1) | default "" }
}
