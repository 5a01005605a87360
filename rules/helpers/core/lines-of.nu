# Give the lines that a pipeline finds, or none if it fails.
def lines-of [command: closure, --quiet]: any -> list {
    try {
        uninterrupted $command
    } catch { if $quiet { pass-interrupt } else { report-error }; [] }
}
