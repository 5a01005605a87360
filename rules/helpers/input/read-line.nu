# Read one line with its newline, or "" at the end.
def read-line [--from: int, --prompt: string, --silent, --timeout: duration, --initial: string, --exact]: nothing -> string {
    if $from == -1 { return (read-typed --tty --prompt $prompt --silent=$silent --timeout $timeout --initial $initial) }
    if $from == null { if (is-terminal --stdin) { return (read-typed --prompt $prompt --silent=$silent --timeout $timeout --initial $initial) } }
    if $env.meets.rest_of_line { if $from == null { try { return (job recv --tag 2 --timeout 0sec) } } }
    if $env.meets.queue {
        next-line ($from | default 0) | as-text --exact=$exact
    } else {
        # Opening the input reads ahead, so one job keeps it and hands out the lines.
        let reader = job list | where description? == stdin | get 0?.id | default {
            job spawn --description stdin {
                mut parts = [0x[]]
                try {
                    for chunk in (open --raw /dev/stdin | into binary) {
                        $parts = ($parts | last) ++ $chunk | bytes split "\n"
                        for line in ($parts | drop) { $line ++ 0x[0a] | job send (job recv) --tag 1 }
                    }
                }
                loop { $parts | last | job send (job recv) --tag 1; $parts = [0x[]] }
            }
        }
        job id | job send $reader
        job recv --tag 1 | as-text --exact=$exact
    }
}
