# Run a block with other streams for `say`, `emit` and `read-line`: files, or 1 and 2 for the script's own.
def --env redirect [streams: record, block: closure] {
    let outer = $env.streams? | default {}
    $env.streams = $outer | merge $streams
    try {
        match $streams.stderr? {
            null | 2 => { do --env $block }
            1 => { do --env $block e>> /dev/stdout }
            $file => { do --env $block e>> $file }
        }
    } catch {|error| $env.streams = $outer; $error.raw } finally { $env.streams = $outer }
}
