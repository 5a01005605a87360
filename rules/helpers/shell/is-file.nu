# Whether a path leads to a regular file.
def is-file [path: string]: nothing -> bool {
    (try { $env.PWD | path join $path | path expand --strict | path type }) == "file"
}
