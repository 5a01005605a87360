# Read one line with its newline, or "" at the end. Lines that were read ahead wait in the job's mailbox.
def read-line [--from: int, --prompt: string, --silent] {
    if $from != null { return (try { job recv --tag $from --timeout 0sec } catch { "" }) }
    if $prompt != null { if (is-terminal --stdin) { print --stderr --no-newline $prompt } }
    if (is-terminal --stdin) { return $"(input --suppress-output=$silent)\n" }
    try { job recv --tag 0 --timeout 0sec } catch {
        for line in (open --raw /dev/stdin | collect | split row --regex '(?<=\n)|$') { $line | job send 0 --tag 0 }
        job recv --tag 0
    } | default --empty { "" | job send 0 --tag 0; "" }
}
