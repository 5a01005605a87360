# Read one line with its newline, or "" at the end. Lines that were read ahead wait in the job's mailbox.
def read-line [--from: int, --prompt: string, --silent, --timeout: duration, --initial: string, --exact, --raw] {
    if $from == -1 { return (read-typed --tty --prompt $prompt --silent=$silent --timeout $timeout --initial $initial) }
    if $from == null { if (is-terminal --stdin) { return (read-typed --prompt $prompt --silent=$silent --timeout $timeout --initial $initial) } }
    let queued = if $from != null { try { job recv --tag $from --timeout 0sec } catch { "" } } else {
        try { job recv --tag 0 --timeout 0sec } catch {
            for line in (open --raw /dev/stdin | url encode | split row --regex '(?<=%0A)|$') { $line | job send 0 --tag 0 }
            job recv --tag 0
        } | default --empty { "" | job send 0 --tag 0; "" }
    }
    if $raw { $queued | url decode --binary } else { $queued | url decode --binary | as-text --exact=$exact }
}
