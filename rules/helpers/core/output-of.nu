# Give what a command prints, even if it fails, as $(...) does.
def output-of [command: closure, --quiet] {
    try { do { do $command | into string | str join } | chomp } catch { if not $quiet { report-error }; "" }
}
