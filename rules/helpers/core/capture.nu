# Give all that a block writes with `say` and `emit`.
def capture [block: closure, --status, --subshell] {
    let file = mktemp --tmpdir
    $env.streams.stdout = $file
    if $subshell { $env.subshell = {} }
    try {
        if $status {
            {exit_code: (do $block), stdout: (open --raw $file | collect)}
        } else {
            do $block
            open --raw $file | collect
        }
    } catch {|error|
        if $subshell {
            if $error.msg != "leave" { $error | report-error }
            open --raw $file | collect
        } else {
            $error.raw
        }
    } finally { rm --permanent $file }
}
