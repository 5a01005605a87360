# Edit a text as a list of lines. Carriage returns stay, and an unended last line stays so while it is last.
def edit-lines [edit: closure, --separator = "\n"]: string -> string {
    let text = $in
    let lines = $text | exact-lines $separator
    let edited = $lines | do $edit
    let unended = (
        $text not-ends-with $separator
        and ($edited | length) > ($lines | drop | do $edit | length)
        and ($edited | last | describe) == string
    )
    $edited | flatten | append (if $unended { [] } else { [""] }) | str join $separator
}
