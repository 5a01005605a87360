# End the script at Ctrl-C, which `try` catches like any error.
def pass-interrupt [] {
    if $env.meets.stage_and_trap {
        if $env.stage? != null { return ($in | pass-stage-end) } else if $env.on_interrupt? != null { return ($in | trap-interrupt) }
    } else {
        if $env.stage? != null { return ($in | pass-stage-end) }
        if $env.on_interrupt? != null { return ($in | trap-interrupt) }
    }
    if $env.meets.closed_output { if "BrokenPipe" in $in.debug { exit 141 } }
    if $env.meets.hidden_interrupt {
        let is_pending = try { do {}; false } catch { true }
        if $is_pending and "exit_code" not-in $in or $in.debug =~ 'Interrupted \{|"SIGINT"|Exit \{ code: 130' { end-interrupted }
    } else {
        if $env.meets.program { forget-interrupt }
        if $in.debug =~ 'Interrupted \{|"SIGINT"' { end-interrupted }
    }
}
