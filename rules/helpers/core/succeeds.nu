# Run a command and tell whether it succeeded.
def --env succeeds [command: closure, --quiet]: any -> bool {
    try { do --env $command; if $env.meets.program { forget-interrupt }; true } catch { if $quiet { pass-interrupt } else { report-error }; false }
}
