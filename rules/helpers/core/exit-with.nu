# Exit, and leave the status where the exit trap finds it.
def --env exit-with [code: int] {
    $env.exiting = {code: $code}
    exit $code
}
