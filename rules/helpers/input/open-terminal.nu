# Give the number that stands for /dev/tty among the queues of `read-line`, or fail if there is no terminal.
def open-terminal []: nothing -> int {
    "" | save --append /dev/tty
    -1
}
