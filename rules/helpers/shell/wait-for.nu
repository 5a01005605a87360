# Wait for these jobs, or for all, and give the status of the last one named.
def wait-for [...given]: nothing -> int {
    let numbers = $given | into int
    let is_meant = {|job| $numbers == [] or $job.number in $numbers }
    while (started-jobs {} | where running | any $is_meant) { sleep 5ms }
    let jobs = started-jobs { each {|job| $job | update awaited ($job.awaited or (do $is_meant $job)) } }
    if $numbers == [] { return 0 }
    match ($jobs | where number == ($numbers | last)) { [] => 127, $found => ($found | last | get status | default 143) }
}
