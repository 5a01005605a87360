# Show an error, unless it is only the exit status of a program, which has spoken for itself.
def report-error [] {
    let error = $in
    $error | pass-interrupt
    if $env.on_interrupt? != null { if $error.msg == "Operation interrupted" { return } }
    if "exit_code" not-in $error { print --stderr $error.rendered }
}
