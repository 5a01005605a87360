# Keep `cd` from expanding "~" and "...".
def exact-folder [path] {
    if $path =~ '(^|/)\.{3,}(/|$)' { error make $"cannot enter ($path)" }
    $path | str replace -r '^~' './~'
}
