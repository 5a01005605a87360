# End the script at Ctrl-C, which `try` catches like any error. `do {}` and `sleep` take up one that is pending or late.
def pass-interrupt [] {
    if $env.on_interrupt? != null { return ($in | trap-interrupt) }
    if (try { do {}; false } catch { true }) and "exit_code" not-in $in or $in.debug =~ 'Interrupted \{|"SIGINT"|Exit \{ code: 130' { try { sleep 50ms }; if $nu.is-interactive { error make --unspanned SIGINT }; exit 130 }
}
