# Show an error and give the exit status that bash has for it.
def failure-status [--quiet, --builtin: int] {
    let error = $in
    if $quiet { $error | pass-interrupt } else { $error | report-error }
    if $env.on_interrupt? != null { if $error.msg == "Operation interrupted" { return 130 } }
    match $error {
        {exit_code: $code} => (if $code < 0 { 128 - $code } else { $code })
        {msg: "External command failed"} => (if "not executable" in $error.debug { 126 } else { 127 })
        _ => ($builtin | default 1)
    }
}
