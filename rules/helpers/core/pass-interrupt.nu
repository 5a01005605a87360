# End the script at Ctrl-C, which `try` catches like any error, unless a program has dealt with it.
def pass-interrupt [] {
    let error = $in
    if $env.on_interrupt? != null { return ($error | trap-interrupt) }
    let is_pending = try { do {}; false } catch { "exit_code" not-in $error }
    if $is_pending or $error.debug =~ 'Interrupted \{|"SIGINT"|Exit \{ code: 130' { if $nu.is-interactive { error make --unspanned SIGINT }; exit-with 130 }
}
