# Read a line, and the next one too while it ends in a backslash, as `read` does without -r.
def read-continued [--from: int, --prompt: string, --silent, --timeout: duration, --initial: string] {
    mut line = read-line --from $from --prompt $prompt --silent=$silent --timeout $timeout --initial $initial
    while $line =~ '(?<!\\)(\\\\)*\\\n' { $line = ($line | str substring ..-3) + (read-line --from $from --silent=$silent) }
    $line
}
