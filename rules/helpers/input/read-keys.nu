# Read keys from the terminal, up to and with a delimiter.
def read-keys [delimiter: string, --tty, --count: int, --prompt: string, --silent, --timeout: duration, --initial: string]: nothing -> string {
    let deadline = (date now) + ($timeout | default 0sec)
    with-terminal [-icanon -echo min (if $timeout == null { "1" } else { "0" }) time "1"] --tty=$tty {
        mut text = ($initial | default "")
        if $prompt != null { print --stderr --no-newline $prompt }
        if $initial != null { print --stderr --no-newline $initial }
        while $text not-ends-with $delimiter {
            if $count != null { if ($text | str length --chars) >= $count { break } }
            let key = read-key --tty=$tty
            if $key == "" and (date now) >= $deadline { break }
            if $count == null { if $key == "\u{4}" and $text == "" { break } }
            let next = if $count == null { edit-line $text $key } else { $text + $key }
            if not $silent { show-edit $text $next }
            $text = $next
        }
        $text
    }
}
