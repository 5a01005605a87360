# Read a line from the terminal. `input` would erase a prompt and ignore Ctrl-D, and `open` would ignore Ctrl-C.
def read-typed [--tty, --prompt: string, --silent, --timeout: duration, --initial: string]: nothing -> string {
    if $timeout != null { return (read-keys "\n" --tty=$tty --prompt $prompt --silent=$silent --timeout $timeout --initial $initial) }
    if $initial != null { return (read-keys "\n" --tty=$tty --prompt $prompt --silent=$silent --initial $initial) }
    if $silent { return (with-terminal [-echo] --tty=$tty { read-typed --tty=$tty --prompt $prompt }) }
    if $prompt != null { print --stderr --no-newline $prompt }
    if $tty { ^head -n 1 /dev/tty | decode utf-8 } else { ^head -n 1 | decode utf-8 }
}
