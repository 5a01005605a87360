# Give what a program prints, and its exit status.
def result-of [command: closure, --quiet]: any -> record {
    try {
        uninterrupted { do $command | tee --stderr { print --stderr --no-newline } | complete }
    } catch { {stdout: "", exit_code: ($in | failure-status --quiet=$quiet)} }
}
