# Join pieces of text or of any other bytes.
def join-data [] {
    each { into binary } | bytes collect
}
