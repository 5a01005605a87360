# Count the runs of characters between spaces, as `wc -w` does.
def count-words [] {
    lines | parse --regex '(\S+)' | length
}
