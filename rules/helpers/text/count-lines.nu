# Count newlines, as `wc -l` does: a last line without one does not count.
def count-lines []: any -> int {
    into binary | bytes split "\n" | skip | length
}
