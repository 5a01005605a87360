# Read all that `read-line` has left.
def read-rest [--from: int] {
    let queue = ($from | default 0)
    if $from == -1 { open --raw /dev/tty } else if $queue == 0 and (is-terminal --stdin) { ^cat | bytes at 0.. } else {
        0.. | each { next-line $queue } | take while { is-not-empty } | bytes collect
    }
}
