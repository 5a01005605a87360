# Read one line with its newline, or "" at the end. Lines that were read ahead wait in the job's mailbox.
def read-line [input?: int, --prompt: string = "", --silent]: nothing -> string {
    let queue = $input | default $env.streams?.stdin?
    if $queue == null and (is-terminal --stdin) {
        print --stderr --no-newline $prompt
        return $"(input --suppress-output=$silent)\n"
    }
    let tag = $queue | default 0
    try { job recv --tag $tag --timeout 0sec } catch {
        if $tag == 0 { open --raw /dev/stdin | open-input 0 | ignore }
        try { job recv --tag $tag --timeout 0sec } catch { "" }
    }
}
