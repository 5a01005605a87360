# Give the text of a block that may `leave` or fail, and its exit status, as $(...) does.
def subshell-result [block: closure]: any -> record {
    $env.subshell = {}
    try { {stdout: (do $block), exit_code: 0} } catch {|error|
        let code = if $error.msg == "leave" { $error.details.code | into int } else { $error | failure-status }
        {stdout: "", exit_code: $code}
    }
}
