# Run a command and give its exit status.
def --env status-of [command: closure, --quiet, --builtin: int] {
    try { do --env $command; forget-interrupt; 0 } catch { failure-status --quiet=$quiet --builtin $builtin }
}
