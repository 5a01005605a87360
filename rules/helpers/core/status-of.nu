# Run a command and give its exit status.
def --env status-of [command: closure, --quiet, --routed, --builtin: int]: any -> int {
    try { do --env $command; if $env.meets.program { forget-interrupt }; 0 } catch { failure-status --quiet=$quiet --routed=$routed --builtin $builtin }
}
