# Keep the paths that exist, and report the others.
def existing []: list<string> -> list<string> {
    where {|path| (exact-path $path | path exists) or (print --stderr $"cannot find ($path)"; false) }
}
