# Start a block on a thread, and drop its errors. Unlike a job, it shares the script's streams and lasts through `exit`.
def in-thread [block: closure]: nothing -> nothing {
    interleave { [$block] | each {|block| null; do $block; null } } | first 0 | ignore
}
