# Whether a path leads to a folder.
def is-dir [path: string]: nothing -> bool {
    $path not-in ["" "..."] and (try { $env.PWD | path join $path | path expand --strict | path type }) == "dir"
}
