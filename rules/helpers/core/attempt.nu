# Run a command and carry on if it fails, as bash does without `set -e`.
def --env attempt [command: closure, --quiet] {
    try { do --env $command; if $env.meets.program { forget-interrupt } else { null } } catch { if $quiet { pass-interrupt } else { report-error } }
}
