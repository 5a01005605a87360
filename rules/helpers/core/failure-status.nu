# Show an error and give the exit status that bash has for it.
def failure-status [--quiet, --routed, --builtin: int] {
    let error = $in
    if $routed {
        $error | error-text | emit --stderr
    } else {
        if $quiet { $error | pass-interrupt } else { $error | report-error }
    }
    if $env.on_interrupt? != null { if $error.msg == "Operation interrupted" { return 130 } }
    if $env.meets.program_path { if "not executable" in $error.debug { return 126 } }
    if $env.meets.unknown_program { if $error.msg == "External command failed" { return 127 } }
    let code = $error.exit_code? | default ($builtin | default 1)
    if $code < 0 { 128 - $code } else { $code }
}
