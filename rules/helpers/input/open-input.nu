# Queue the lines of a text in the job's mailbox for `read-line`, and give the number of the queue.
def open-input [queue?: int]: any -> int {
    if $in == -1 { return $in }
    let parts = $in | into binary | bytes split "\n"
    let queue = $queue | default (random int 1000000..)
    for line in ($parts | drop | bytes add --end 0x[0a] | append ($parts | last) | where ($it | is-not-empty)) {
        $line | job send (job id) --tag $queue
    }
    $queue
}
