# Run a command and tell whether it succeeded.
def --env succeeds [command: closure, --quiet] {
    try { do --env $command; forget-interrupt; true } catch { if $quiet { pass-interrupt } else { report-error }; false }
}
