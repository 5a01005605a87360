# End the script at Ctrl-C, which `try` catches like any error.
def pass-interrupt [] {
    if $env.on_interrupt? != null { return ($in | trap-interrupt) }
    let is_pending = try { do {}; false } catch { true }
    if $is_pending and "exit_code" not-in $in or $in.debug =~ 'Interrupted \{|"SIGINT"|Exit \{ code: 130' {
        try { sleep 50ms } # A late signal would interrupt the clean-up.
        if $nu.is-interactive { error make --unspanned SIGINT }
        exit 130
    }
}
