# Like cp. Nushell's cp only prints its failures, so compare the copy with its source.
def copy [source, target, --force, --preserve: list = [mode]] {
    let from = exact-path $source | path expand
    mut to = exact-path $target | path expand
    if ($to | path type) == "dir" { $to = $to | path join ($source | path basename) }
    cp --force=$force --preserve $preserve (exact-path $source) (exact-path $target)
    if $from == $to or (open --raw $from | hash md5) != (open --raw $to | hash md5) {
        error make $"cannot copy ($source) to ($target)"
    }
}
