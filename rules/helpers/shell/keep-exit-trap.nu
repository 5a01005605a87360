# Put the exit trap in the script's mailbox, from which `run-exit-trap` can take it only once.
def keep-exit-trap [trap: closure] {
    $trap | job send 0 --tag 999998
}
