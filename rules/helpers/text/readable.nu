# Keep the files that can be read, and report the others.
def readable [--quiet, --dots]: list<string> -> list<string> {
    where {|file|
        let is_readable = $file | can-read --dots=$dots
        if not $quiet { if not $is_readable { print --stderr $"cannot read ($file)" } }
        $is_readable
    }
}
