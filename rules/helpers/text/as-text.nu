# Read bytes as text, also where they are not UTF-8. `decode` takes off one byte-order mark, so it gets its own.
def as-text [--exact]: any -> string {
    if $exact { escape-bytes } else { into binary | bytes add 0x[efbbbf] | decode utf-8 }
}
