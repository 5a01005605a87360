# Fail with an error, which ends the command and not the shell.
def fail-with [code: int] {
    let msg = if $env.subshell? == null { $"exit status ($code)" } else { "leave" }
    error make --unspanned {msg: $msg, code: $"($code)"}
}
