# End the innermost `subshell`, or else the script.
def leave [code: int] {
    if $env.subshell? == null { exit $code }
    error make {msg: "leave", code: $"($code mod 256)"}
}
