# Run a block, and end quietly with status 130 at Ctrl-C.
def --env interruptible [block: closure] {
    try { do --env $block; if $env.meets.program { forget-interrupt } else { null } } catch { raise-again }
}
