# Give the result of a test, or false if it fails.
def holds [test: closure, --quiet]: any -> bool {
    try {
        uninterrupted $test
    } catch { if $quiet { pass-interrupt } else { report-error }; false }
}
