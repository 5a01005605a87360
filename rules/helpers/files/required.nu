# Fail when a command is left without operands.
def required []: list -> list {
    default --empty { error make "missing operand" }
}
