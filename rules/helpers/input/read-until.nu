# Read up to a delimiter or a number of characters, and tell whether one of them was reached.
def read-until [delimiter: string, --from: int, --count: int, --prompt: string, --silent, --timeout: duration, --exact] {
    if $from == -1 { return (read-typed-until $delimiter --tty --count $count --prompt $prompt --silent=$silent --timeout $timeout) }
    if ($from | default 0) == 0 and (is-terminal --stdin) {
        return (read-typed-until $delimiter --count $count --prompt $prompt --silent=$silent --timeout $timeout)
    }
    let all = read-rest --from $from | as-text --exact=$exact
    mut parts = $all | split row --number 2 $delimiter
    if $count != null {
        let start = $parts.0 | split chars | first $count | str join
        if ($start | str length --chars) == $count { $parts = [$start ($all | str substring ($start | str length)..)] }
    }
    let queue = ($from | default 0)
    job flush --tag $queue
    $parts.1? | default "" | open-input $queue | ignore
    "" | job send (job id) --tag $queue
    {text: $parts.0, complete: (($parts | length) > 1)}
}
