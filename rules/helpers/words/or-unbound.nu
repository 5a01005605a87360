# End the script if a variable is unset, as `set -u` does.
def or-unbound [name: string] {
    default { print --stderr $"($name): unbound variable"; exit 1 }
}
