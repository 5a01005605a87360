# Let the script's jobs finish. `exit` would end them, where bash leaves them running.
def wait-for-jobs [] {
    while (job id) == 0 and (job list | any { $in.description? == null }) { sleep 5ms }
}
