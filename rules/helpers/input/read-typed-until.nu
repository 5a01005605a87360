# What `read-until` does at a terminal.
def read-typed-until [delimiter: string, --tty, --count: int, --prompt: string, --silent, --timeout: duration]: nothing -> record<text: string, complete: bool> {
    let keys = read-keys $delimiter --tty=$tty --count $count --prompt $prompt --silent=$silent --timeout $timeout
    if $count != null { if $delimiter not-in $keys { return {text: $keys, complete: (($keys | str length --chars) == $count)} } }
    {text: ($keys | str trim --right --char $delimiter), complete: ($keys ends-with $delimiter)}
}
