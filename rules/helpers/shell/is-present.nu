# Whether a path leads anywhere. `path exists` expands "~", and resolves ".." before links.
def is-present [path: string]: nothing -> bool {
    $path not-in ["" "..."] and (try { $env.PWD | path join $path | path expand --strict }) != null
}
