# Send a signal to each process, and give the status that `kill` has in bash.
def signal-all [signal: int, ids: list<int>]: nothing -> int {
    for id in $ids { kill --signal $signal $id }
    if $ids != [] { return 0 }
    print --stderr "kill: usage: kill [-s sigspec | -n signum | -sigspec] pid | jobspec ... or kill -l [sigspec]"
    2
}
