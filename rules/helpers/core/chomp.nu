# Give the text without its final newlines, as bash does for $(...). `decode` takes off the added byte-order mark.
def chomp []: any -> string {
    if $env.meets.checked_capture {
        into binary | bytes add 0x[efbbbf] | decode utf-8 | str trim --right --char "\n"
    } else {
        # As a plain stream, a program's output is kept even if it fails.
        into binary | bytes at 0.. | bytes add 0x[efbbbf] | decode utf-8 | str trim --right --char "\n"
    }
}
