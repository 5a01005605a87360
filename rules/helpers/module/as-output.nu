# Give what a block writes as a program does: to the next command of a pipeline, or else to the screen.
def --env as-output [block: closure, --live] {
    let input = $in
    if $live {
        # Nushell 0.114 cannot tell, and prints.
        if (which is-redirected | is-empty) or not (is-redirected) { $input | do --env $block; return }
    }
    let file = mktemp --tmpdir
    let outer = $env.streams?.stdout?
    $env.streams.stdout = $file
    let failure = try { $input | do --env $block; null } catch {|error| $error }
    $env.streams.stdout = $outer
    let output = open --raw $file | collect
    rm --permanent $file
    if $failure != null { $output | print --raw --no-newline; $failure.raw }
    $output | ^cat
}
