# End the script at Ctrl-C, which `try` catches like any error.
def pass-interrupt [] {
    if $env.meets.stage_and_trap {
        if $env.stage? != null { return ($in | pass-stage-end) } else if $env.on_interrupt? != null { return ($in | trap-interrupt) }
    } else {
        if $env.stage? != null { return ($in | pass-stage-end) }
        if $env.on_interrupt? != null { return ($in | trap-interrupt) }
    }
    if $env.meets.closed_output { if "BrokenPipe" in $in.debug { exit 141 } }
    if $env.meets.cut_stream { if "exit_code" not-in $in { try { do {} } catch { end-interrupted } } }
    if $env.meets.program { forget-interrupt }
    if $env.meets.wrapped_exit {
        if $in.debug =~ 'Interrupted \{|"SIGINT"|Exit \{ code: 130' { end-interrupted }
    } else {
        if $in.debug =~ 'Interrupted \{|"SIGINT"' { end-interrupted }
    }
}
