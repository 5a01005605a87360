# Give a count, or 0 if what is counted cannot be had, as $(command | wc -l) does.
def count-of [count: closure, --quiet]: any -> int {
    try {
        uninterrupted $count
    } catch { if $quiet { pass-interrupt } else { report-error }; 0 }
}
