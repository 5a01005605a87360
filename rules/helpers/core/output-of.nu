# Give what a command prints, even if it fails, as $(...) does.
def output-of [command: closure, --quiet]: any -> string {
    try {
        uninterrupted { do $command | into binary | bytes at 0.. | chomp }
    } catch { if $quiet { pass-interrupt } else { report-error }; "" }
}
