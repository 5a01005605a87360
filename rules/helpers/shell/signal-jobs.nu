# Send a signal to each job or process, and give the status that `kill` has in bash.
def signal-jobs [signal: int, numbers: list<int>]: nothing -> int {
    let jobs = started-jobs {}
    let reached = $numbers | each {|number|
        match ($jobs | where number == $number | last) {
            null if $number < 5_000_000 => { kill --signal $signal $number; true }
            # Another job has started it.
            null => (job list | where id == $number - 5_000_000 | each { if $signal != 0 { job kill $in.id }; true } | is-not-empty)
            # `exit` ends all jobs before an exit trap runs, and those have no status.
            {running: false, status: $status} => ($status == null and $signal != 0)
            {id: $id} => {
                if $number < 5_000_000 { kill --signal $signal $number } else if $signal != 0 { job kill $id }
                true
            }
        }
    }
    if $numbers == [] { 2 } else if true in $reached { 0 } else { 1 }
}
