# Join pieces of text or of any other bytes.
def join-data []: list -> binary {
    each { into binary } | bytes collect
}
