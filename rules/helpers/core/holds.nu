# Give the result of a test, or false if it fails.
def holds [test: closure] {
    try { do $test } catch { report-error; false }
}
