# Give all that a block writes with `say` and `emit`; with --status, also the status that it gives.
def --env capture [block: closure, --status] {
    let file = mktemp --tmpdir
    try {
        let code = redirect {stdout: $file} $block
        let text = open --raw $file | collect
        if $status { {stdout: $text, exit_code: $code} } else { $text }
    } catch {|error| $error.raw } finally { rm --permanent $file }
}
