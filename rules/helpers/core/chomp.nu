# Give the text without its final newlines, as bash does for $(...). `decode` takes off the added byte-order mark.
def chomp []: any -> string {
    into binary | bytes add 0x[efbbbf] | decode utf-8 | str trim --right --char "\n"
}
