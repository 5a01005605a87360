# Show an error, unless it is only the exit status of a program, which has spoken for itself.
def report-error [] {
    if $env.on_interrupt? != null { if $in.msg == "Operation interrupted" { return ($in | pass-interrupt) } }
    $in | pass-interrupt
    $in | if "exit_code" not-in $in { print --stderr $in.rendered }
}
