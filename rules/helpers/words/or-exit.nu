# End the script if a value is unset or empty, as ${name:?message} does.
def or-exit [message: string] {
    default --empty { print --stderr $message; exit 1 }
}
