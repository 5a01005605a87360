# Whether a path is a symbolic link.
def is-link [path: string]: nothing -> bool {
    (try { $path | path type }) == "symlink"
}
