# Give up the lock that `hold-lock` has on a file.
def release-lock [file: string] {
    for lock in (job list | where description? == $"lock of (job id) on ($file)") { job kill $lock.id }
}
