# Keep the paths that exist, and report the others.
def existing [] {
    where {|path| ("." | path join $path | path exists) or (print --stderr $"cannot find ($path)"; false) }
}
