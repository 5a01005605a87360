# Keep the files that can be read, and report the others.
def readable [] {
    where {|file| ($file | can-read) or (print --stderr $"cannot read ($file)"; false) }
}
