# Give all that a block writes with `say` and `emit`.
def capture [block: closure, --status] {
    let file = mktemp --tmpdir
    $env.streams.stdout = $file
    try {
        if $status {
            {exit_code: (do $block), stdout: (open --raw $file | collect)}
        } else {
            do $block
            open --raw $file | collect
        }
    } catch {|error| $error.raw } finally { rm --permanent $file }
}
