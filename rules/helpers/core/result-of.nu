# Give what a program prints, and its exit status. Inside a `do`, `complete` leaves its errors alone.
def result-of [command: closure, --quiet]: any -> record {
    try {
        uninterrupted { do $command | do { complete } }
    } catch {
        if $env.meets.status_number {
            {stdout: "", exit_code: ($in | failure-status --quiet=$quiet)}
        } else {
            if $quiet { pass-interrupt } else { report-error }
            {stdout: "", exit_code: 1}
        }
    }
}
