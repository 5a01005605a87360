# One copy of a character for each byte of the input, since tr works on bytes.
def per-byte [char: string]: string -> string {
    into binary | chunks 1 | each { $char } | str join
}
