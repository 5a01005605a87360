# Give what a program prints, and its exit status. Inside a `do`, `complete` leaves its errors alone.
def result-of [command: closure, --quiet]: any -> record {
    try {
        uninterrupted { do $command | do { complete } }
    } catch { {stdout: "", exit_code: ($in | failure-status --quiet=$quiet)} }
}
