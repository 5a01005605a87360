# The bytes of the next line of a queue, which is refilled if a job reads for it. Queue 0 is the script's own input.
def next-line [queue: int]: nothing -> binary {
    try { job recv --tag $queue --timeout 0sec } | default {
        let known = job list | where id == $queue or ($queue == 0 and $it.description? == "reader of /dev/stdin")
        let reader = if $queue == 0 and $known == [] { serve-input /dev/stdin } else { $known.0?.id }
        if $reader != null {
            job id | job send $reader
            # One long wait would lock the mailbox against the other stages of a pipeline.
            loop { try { job recv --tag $reader --timeout 20ms | open-input $queue; break } catch { pass-interrupt } }
        }
        try { job recv --tag $queue --timeout 0sec } catch { 0x[] }
    }
}
