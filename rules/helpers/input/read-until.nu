# Read up to a delimiter or a number of characters, and tell whether one of them was reached.
def read-until [delimiter: string, --from: int, --count: int, --prompt: string, --silent, --timeout: duration, --exact] {
    if $from == -1 { return (read-typed-until $delimiter --tty --count $count --prompt $prompt --silent=$silent --timeout $timeout) }
    if $from == null { if (is-terminal --stdin) { return (read-typed-until $delimiter --count $count --prompt $prompt --silent=$silent --timeout $timeout) } }
    let queue = ($from | default 0)
    mut text = ""
    loop {
        let line = next-line $queue | as-text --exact=$exact
        $text += $line
        mut parts = if $delimiter in $line { $text | split row --number 2 $delimiter } else { [$text] }
        if $count != null {
            let start = $parts.0 | split chars | first $count | str join
            if ($start | str length --chars) == $count { $parts = [$start ($text | str substring ($start | str length)..)] }
        }
        if ($parts | length) > 1 {
            let later = 0.. | each --keep-empty { try { job recv --tag $queue --timeout 0sec } } | take until { $in == null }
            $later | prepend ($parts.1 | into binary) | bytes collect | open-input $queue
            return {text: $parts.0, complete: true}
        }
        if $line == "" { return {text: $text, complete: false} }
    }
}
