# Whether a file or folder can be read.
def is-readable [path: string] {
    try { if (is-dir $path) { ls $path } else { open --raw $path | ignore }; $path | path exists } catch { false }
}
