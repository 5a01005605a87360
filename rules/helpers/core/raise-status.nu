# Fail as a program does that ends with this status.
def raise-status [code: int] {
    ^$nu.current-exe --no-config-file --commands $"exit ($code)"
    null
}
