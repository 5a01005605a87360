# The absolute path without links. Its last part may be missing.
def realpath [path: string, --missing] {
    if $path == "" { error make "the path is empty" }
    let full = $env.PWD | path join $path
    try { $full | path expand --strict } catch {
        let parent = $full | path dirname
        let folder = if $missing { realpath --missing=$missing $parent } else { $parent | path expand --strict }
        let file = $folder | path join ($full | path split | last) | path expand --no-symlink
        if ($file | path type) != "symlink" { return $file }
        realpath --missing=$missing ($folder | path join (ls --long --directory $file).0.target)
    }
}
