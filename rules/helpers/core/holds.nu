# Give the result of a test, or false if it fails.
def holds [test: closure, --quiet] {
    try { do $test } catch { if not $quiet { report-error }; false }
}
