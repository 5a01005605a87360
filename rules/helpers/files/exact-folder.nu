# Keep `cd` from expanding "~" and "...", and from dropping control characters.
def exact-folder [path: string] {
    if $path =~ '[^\t\n\P{Cc}]|\n$|(^|/)\.{3,}(/|$)' { error make $"cannot enter ($path)" }
    $path | str replace --regex '^~' './~'
}
