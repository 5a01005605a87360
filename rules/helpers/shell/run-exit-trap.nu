# Run the exit trap, unless it has run. `exit` ends all jobs at once, so the trap must come before it.
def run-exit-trap [error?: any, --status: int] {
    let trap = try { job recv --tag 999998 --timeout 0sec }
    if $trap == null { return }
    if $status != null { $status mod 256 | job send (job id) --tag 999999 }
    do $trap $error
}
