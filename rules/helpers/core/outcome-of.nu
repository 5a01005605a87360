# Give a text, and the exit status that bash would have for making it.
def outcome-of [command: closure, --quiet, --builtin: int]: any -> record {
    try { {stdout: (do $command | collect), exit_code: 0} } catch {
        {stdout: "", exit_code: ($in | failure-status --quiet=$quiet --builtin $builtin)}
    }
}
