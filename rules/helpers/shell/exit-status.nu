# The status that the script is ending with, for its exit trap.
def exit-status [error]: nothing -> int {
    if $error == null { $env.exiting?.code? | default 0 } else if $error.msg == "leave" { $error.details.code | into int } else { $error | failure-status --quiet }
}
