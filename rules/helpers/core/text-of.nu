# Give all that a command prints, even if it fails, as <(...) does.
def text-of [command: closure, --quiet] {
    try { do { do $command | into binary | bytes at 0.. } } catch { if $quiet { pass-interrupt } else { report-error }; "" }
}
