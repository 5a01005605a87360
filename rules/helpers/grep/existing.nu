# Keep the paths that exist, and report the others.
def existing [] {
    where {|path| (exact-path $path | path exists) or (print --stderr $"cannot find ($path)"; false) }
}
