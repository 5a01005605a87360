# Let an error go on to end the script, quietly if it is Ctrl-C.
def raise-again [] {
    if $env.on_interrupt? != null { exit-with ($in | failure-status) }
    if $env.meets.plain_interrupt {
        if $env.meets.closed_output { if "BrokenPipe" in $in.debug { exit 141 } }
        if $in.debug =~ 'Interrupted \{|"SIGINT"' { end-interrupted }
    } else {
        $in | pass-interrupt
    }
    if $env.meets.missing_program { $in | if $in.msg == "External command failed" { print --stderr $in.rendered; exit-with 127 } }
    $in.raw
}
