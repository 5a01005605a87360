# Give the record of `complete`, or one with the message and status of a program that cannot start.
def or-failure [completion: closure]: any -> record {
    try {
        uninterrupted $completion
    } catch { {stdout: ($in | error-text), exit_code: ($in | failure-status --quiet)} }
}
