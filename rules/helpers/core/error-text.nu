# The message of an error as a line, or nothing for the exit status of a program.
def error-text []: record -> string {
    let error = $in
    $error | pass-interrupt
    if "exit_code" in $error { "" } else { $"($error.msg)\n" }
}
