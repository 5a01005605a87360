# Queue lines for `read-line`, percent-encoded so that any bytes can be split, and give the number of the queue.
def open-input [tag?: int]: any -> int {
    if $in == -1 { return $in }
    let text = $in | into binary | url encode
    let queue = $tag | default (random int 1000000..)
    for line in ($text | split row --regex '(?<=%0A)' | compact --empty) { $line | job send (job id) --tag $queue }
    $queue
}
