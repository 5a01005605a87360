# Run a block as a job, and give the job's number. The block's value is kept as its status.
def background [block: closure]: nothing -> int {
    let parent = job id
    job spawn { let status = do $block e>> /dev/stderr; $status | job send $parent --tag (job id) }
}
