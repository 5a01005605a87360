# Refuse a folder, as rm does without -r. Nushell's rm would remove an empty one.
def file-only [path] {
    if ($path | path type) == "dir" { error make $"($path) is a folder" } else { $path }
}
