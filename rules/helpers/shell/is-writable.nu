# Whether a file or folder can be written to.
def is-writable [path: string] {
    ($path | path exists) and (try {
        if (is-dir $path) { rm --permanent (mktemp --tmpdir-path $path) } else { "" | save --append $path }
        true
    } catch { false })
}
