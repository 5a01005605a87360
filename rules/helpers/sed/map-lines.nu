# Edit a text as a list of lines. Carriage returns stay, and so does a missing final newline.
def map-lines [edit: closure, --separator = "\n"]: string -> string {
    let text = $in
    let ending = if $text ends-with $separator { $separator } else { "" }
    $text | exact-lines $separator | do $edit | str join $separator | $in + $ending
}
