# Exit, and leave the status in the job's mailbox, where the exit trap finds it.
def exit-with [code: int] {
    $code mod 256 | job send (job id) --tag 999999
    exit $code
}
