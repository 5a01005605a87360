# Give a count, or 0 if what is counted cannot be had, as $(command | wc -l) does.
def count-of [count: closure, --quiet] {
    try { do $count } catch { if not $quiet { report-error }; 0 }
}
