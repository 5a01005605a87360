# Queue the lines of a text for `read-line`, and give the number of the queue.
def open-input [tag?: int]: any -> int {
    if $in == -1 { return $in }
    let text = $in | into string
    let queue = $tag | default (random int 1000000..)
    for line in ($text | split row --regex '(?<=\n)' | compact --empty) { $line | job send (job id) --tag $queue }
    $queue
}
