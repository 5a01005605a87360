# The message of an error as a line, or nothing for the exit status of a program.
def error-text []: record -> string {
    if "exit_code" in $in { "" } else { $"($in.msg)\n" }
}
