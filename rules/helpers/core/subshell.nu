# Run a block that may `leave` or fail, as bash runs a subshell, and give its exit status.
def subshell [block: closure]: any -> int {
    $env.subshell = {}
    try { do $block; if $env.meets.program { forget-interrupt }; 0 } catch {|error|
        if $error.msg == "leave" { $error.details.code | into int } else { $error | failure-status }
    }
}
