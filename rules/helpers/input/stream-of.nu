# Give what a command prints as it comes, or nothing if it cannot be started. `try` would wait for its end.
def stream-of [empty: any, command: closure, --quiet] {
    do --ignore-errors $command | default {
        if not $quiet { print --stderr $"cannot start (view source $command)" }
        $empty
    }
}
