# Run a command and carry on if it fails, as bash does without `set -e`.
def --env attempt [command: closure] {
    try { do --env $command; null } catch { report-error }
}
