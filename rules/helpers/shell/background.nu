# Run a block as a job, whose value is its status. Give its number, which is too large for a process id.
def background [block: closure, --program]: nothing -> int {
    let parent = job id
    let id = job spawn { let status = show-errors $block; $status | job send $parent --tag (5_000_000 + (job id)) }
    mut number = 5_000_000 + $id
    if $program {
        # A job that is one program has the id of that process instead, unless it is over already.
        while (job list | any {|job| $job.id == $id and $job.pids == [] }) { sleep 1ms }
        $number = job list | where id == $id | get 0?.pids.0? | default $number
    }
    let job = {number: $number, id: $id, status: null, running: true, awaited: false}
    started-jobs { append $job }
    $number
}
