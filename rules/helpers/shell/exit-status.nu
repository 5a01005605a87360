# The status that the script is ending with, for its exit trap.
def exit-status [error]: nothing -> int {
    if $error == null { try { job recv --tag 999999 --timeout 0sec } catch { 0 } } else if $error.msg == "leave" { $error.details.code | into int } else { $error | failure-status --quiet }
}
