# Read up to a delimiter or a number of characters, and tell whether one of them was reached.
def read-until [delimiter: string, input?: int, --count: int, --prompt: string = "", --silent]: nothing -> record {
    let queue = $input | default $env.streams?.stdin?
    if $queue == null and $count != null and (is-terminal --stdin) {
        print --stderr --no-newline $prompt
        return {text: (input --numchar $count --suppress-output=$silent), complete: true}
    }
    let all = read-rest $input
    let parts = $all | split row --number 2 $delimiter
    let is_full = $count != null and ($parts.0 | str length --chars) >= $count
    let text = if $is_full { $parts.0 | split chars | first $count | str join } else { $parts.0 }
    let rest = if $is_full { $all | str substring ($text | str length).. } else { $parts.1? | default "" }
    $rest | open-input ($queue | default 0) | ignore
    {text: $text, complete: ($is_full or ($parts | length) > 1)}
}
