# Wait for these jobs, or for all, and give the status of the last one named.
def wait-for [...jobs]: nothing -> int {
    let ids = $jobs | into int
    while (job list | any {|job| $job.id != (job id) and ($ids == [] or $job.id in $ids) }) { sleep 5ms }
    $ids | each {|id| try { job recv --tag $id --timeout 0sec } catch { 143 } } | last | default 0
}
