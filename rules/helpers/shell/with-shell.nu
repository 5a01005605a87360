# Put bash before a command whose file is a script with no `#!` line, which Nushell cannot start.
def with-shell []: list<string> -> list<string> {
    let command = $in
    let start = try { open --raw (which $"^($command.0)").0.path | into binary | first 80 } catch { 0x[00] }
    if ($start | bytes starts-with 0x[2321]) or ($start | bytes index-of 0x[00]) >= 0 { return $command }
    ["bash" "-c" '"$0" "$@"' ...$command]
}
