# Read a line, and the next one too while it ends in a backslash, as `read` does without -r.
def read-continued [input?: int, --prompt: string = "", --silent]: nothing -> string {
    let line = read-line $input --prompt $prompt --silent=$silent
    if $line =~ '(^|[^\\])(\\\\)*\\\n' { ($line | str substring ..-3) + (read-continued $input) } else { $line }
}
