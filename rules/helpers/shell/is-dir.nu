# Whether a path leads to a folder.
def is-dir [path] {
    $path not-in ["" "..."] and (try { pwd | path join $path | path expand --strict | path type }) == "dir"
}
