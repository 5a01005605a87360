# Run a program with the input that `redirect` has put in force, or else with the script's own.
def feed [program: closure] {
    if $env.streams?.stdin? == null { do $program } else { read-rest --from $env.streams.stdin | do $program }
}
