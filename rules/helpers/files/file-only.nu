# Refuse a folder, as rm does without -r. Nushell's rm would remove an empty one.
def file-only [path: string] {
    if ($path | path type) == "dir" { error make {msg: $"($path) is a folder"} } else { $path }
}
