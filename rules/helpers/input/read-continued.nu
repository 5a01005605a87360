# Read a line, and the next one too while it ends in a backslash, as `read` does without -r.
def read-continued [--from: int, --prompt: string, --silent, --timeout: duration, --initial: string, --exact]: nothing -> string {
    mut line = read-line --from $from --exact=$exact --prompt $prompt --silent=$silent --timeout $timeout --initial $initial
    while $line =~ '(?<!\\)(\\\\)*\\\n' { $line = ($line | str substring ..-3) + (read-line --from $from --exact=$exact --silent=$silent) }
    $line
}
