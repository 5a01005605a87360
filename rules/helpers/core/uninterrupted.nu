# Give a block's value, unless Ctrl-C has cut it short. On a busy machine Nushell learns of that a moment late.
def uninterrupted [block: closure] {
    let start = date now
    let value = do $block
    if (date now) - $start > 30ms { sleep 10ms }
    $value
}
