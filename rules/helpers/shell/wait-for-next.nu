# Wait for the first of these jobs to end, or of all that are left, and give its status.
def wait-for-next [...given]: nothing -> int {
    let numbers = $given | into int
    let left = { started-jobs {} | where not $it.awaited and ($numbers == [] or $it.number in $numbers) }
    if (do $left) == [] { return 127 }
    while (do $left | all { $in.running }) { sleep 5ms }
    wait-for (do $left | where not $it.running | first).number
}
