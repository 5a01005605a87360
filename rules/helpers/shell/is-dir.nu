# Whether a path leads to a folder.
def is-dir [path: string] {
    ($path | path exists) and ($path | path expand | path type) == "dir"
}
