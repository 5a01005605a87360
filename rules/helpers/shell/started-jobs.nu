# The jobs that were started here, with the status of those that have ended. The table is kept in the mailbox.
def started-jobs [change: closure]: nothing -> table {
    let running = (job list).id
    let jobs = try { job recv --tag 5_000_000 --timeout 0sec } catch { pass-interrupt; [] } | each {|job|
        if not $job.running or $job.id in $running { return $job }
        $job | merge {running: false, status: (try { job recv --tag (5_000_000 + $job.id) --timeout 0sec })}
    }
    $jobs | do $change | collect | job send (job id) --tag 5_000_000
    $jobs
}
