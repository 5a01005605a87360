# Run the INT trap if the error is Ctrl-C, or comes from a program that dealt with Ctrl-C itself.
def trap-interrupt [] {
    if $in.debug =~ 'Exit \{ code: 130' { exit-with 130 }
    if (try { do {}; false } catch { true }) or $in.debug =~ 'Interrupted \{|"SIGINT"' {
        try { sleep 50ms }
        try { do $env.on_interrupt; null } catch { exit-with 130 }
    }
}
