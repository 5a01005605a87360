# Give all that a command prints, even if it fails, as <(...) does.
def text-of [command: closure, --quiet] {
    try { do { do $command | str join } } catch { if not $quiet { report-error }; "" }
}
