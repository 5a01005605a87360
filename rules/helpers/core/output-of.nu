# Give what a command prints, even if it fails, as $(...) does.
def output-of [command: closure, --quiet] {
    try { uninterrupted { do $command | into string | str join | chomp } } catch { if $quiet { pass-interrupt } else { report-error }; "" }
}
