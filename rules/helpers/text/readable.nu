# Keep the files that can be read, and report the others.
def readable [--quiet] {
    where {|file| ($file | can-read) or (if not $quiet { print --stderr $"cannot read ($file)" }; false) }
}
