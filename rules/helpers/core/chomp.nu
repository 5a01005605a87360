# Drop the final newlines, as bash does for $(...).
def chomp [] {
    str trim --right --char "\n"
}
