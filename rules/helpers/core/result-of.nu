# Give what a program prints, without the final newlines, and its exit status.
def result-of [command: closure, --quiet] {
    try {
        do $command | tee --stderr { print --stderr --no-newline } | complete | update stdout { chomp }
    } catch { {stdout: "", exit_code: ($in | failure-status --quiet=$quiet)} }
}
