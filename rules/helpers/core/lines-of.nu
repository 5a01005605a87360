# Give the lines that a pipeline finds, or none if it fails.
def lines-of [command: closure, --quiet] {
    try { do $command | collect } catch { if not $quiet { report-error }; [] }
}
