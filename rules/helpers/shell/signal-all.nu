# Send a signal to each process, and give the status that `kill` has in bash.
def signal-all [signal: int, ids: list<int>]: nothing -> int {
    for id in $ids { kill --signal $signal $id }
    if $ids == [] { print --stderr "kill: no process was given"; 2 } else { 0 }
}
