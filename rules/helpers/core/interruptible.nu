# Run a block, and end quietly with status 130 at Ctrl-C.
def --env interruptible [block: closure] {
    try { do --env $block; forget-interrupt } catch { raise-again }
}
