# Show an error, unless it is only the exit status of a program, which has spoken for itself.
def report-error [] {
    if "exit_code" not-in $in { print --stderr $in.rendered }
}
