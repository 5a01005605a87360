# Whether a path is a symbolic link.
def is-link [path] {
    (try { $path | path type }) == "symlink"
}
