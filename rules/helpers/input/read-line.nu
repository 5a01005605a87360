# Read one line with its newline, or "" at the end. Lines that were read ahead wait in the job's mailbox.
def read-line [--from: int, --prompt: string, --silent, --timeout: duration, --initial: string] {
    if $from == -1 { return (read-typed --tty --prompt $prompt --silent=$silent --timeout $timeout --initial $initial) }
    if $from != null { return (try { job recv --tag $from --timeout 0sec } catch { "" }) }
    if (is-terminal --stdin) { return (read-typed --prompt $prompt --silent=$silent --timeout $timeout --initial $initial) }
    try { job recv --tag 0 --timeout 0sec } catch {
        for line in (open --raw /dev/stdin | collect | split row --regex '(?<=\n)|$') { $line | job send 0 --tag 0 }
        job recv --tag 0
    } | default --empty { "" | job send 0 --tag 0; "" }
}
