# Divide and round toward zero, as bash does.
def div [dividend: int, divisor: int]: nothing -> int {
    ($dividend - (rem $dividend $divisor)) // $divisor
}
