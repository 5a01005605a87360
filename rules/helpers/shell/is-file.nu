# Whether a path leads to a regular file.
def is-file [path: string] {
    ($path | path exists) and ($path | path expand | path type) == "file"
}
