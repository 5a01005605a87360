# Count the runs of characters between spaces, as `wc -w` does.
def count-words []: any -> int {
    lines | parse --regex '(\S+)' | length
}
