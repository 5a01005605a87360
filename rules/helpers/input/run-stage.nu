# Give the status of a block that runs beside the script, or -2 if Ctrl-C has ended it.
def run-stage [pipe: string, block: closure]: any -> int {
    $env.stage = $pipe
    try {
        try { do $block | default 0 } catch { failure-status }
    } catch {|error|
        try { sleep 20ms } # A late signal would interrupt the clean-up.
        if $error.debug =~ 'Interrupted \{|"SIGINT"' { -2 } else { 141 }
    }
}
