# Count newlines, as `wc -l` does: a last line without one does not count.
def count-lines [] {
    into binary | bytes split "\n" | skip | length
}
