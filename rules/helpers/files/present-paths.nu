# Keep the paths that exist, and report the others.
def present-paths [--quiet]: list<string> -> list<string> {
    where {|path| (exact-path $path | path exists --no-symlink) or (if not $quiet { print --stderr $"cannot find ($path)" }; false) }
}
