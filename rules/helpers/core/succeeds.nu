# Run a command and tell whether it succeeded.
def --env succeeds [command: closure, --quiet] {
    try { do --env $command; true } catch { if not $quiet { report-error }; false }
}
