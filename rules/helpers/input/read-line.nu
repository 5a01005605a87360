# Read one line with its newline, or "" at the end.
def read-line [--from: int, --prompt: string, --silent, --timeout: duration, --initial: string, --exact]: nothing -> string {
    if $from == -1 { return (read-typed --tty --prompt $prompt --silent=$silent --timeout $timeout --initial $initial) }
    if $from == null { if (is-terminal --stdin) { return (read-typed --prompt $prompt --silent=$silent --timeout $timeout --initial $initial) } }
    next-line ($from | default 0) | as-text --exact=$exact
}
