# Stop here if Ctrl-C has cut a stream short. On a busy machine Nushell learns of that a moment late.
def check-interrupt [] {
    if $env.meets.many_checks {
        try { if (is-terminal --stdin) or (is-terminal --stderr) { sleep 10ms } else { do {} } } catch { pass-interrupt }
    } else {
        try { sleep 10ms } catch { pass-interrupt }
    }
}
