# Read one character, and tell whether there was one. A terminal does not wait for Enter.
def read-char [--prompt: string, --silent]: nothing -> record<text: string, complete: bool> {
    let chars = if (is-terminal --stdin) {
        with-terminal [-icanon min "1" (if $silent { "-echo" } else { "echo" })] {
            if $prompt != null { print --stderr --no-newline $prompt }
            read-key
        }
    } else { read-line } | split chars
    if ($chars | length) > 1 { $chars | skip | str join | job send (job id) --tag 2 }
    {text: ($chars | first 1 | where $it != "\n" | str join), complete: ($chars != [])}
}
