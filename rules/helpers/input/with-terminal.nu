# Give the value of a block that runs with other settings of the terminal. `null` keeps `stty` from being given input.
def with-terminal [settings: list<string>, block: closure, --tty] {
    let stty = if $tty { [stty (if $nu.os-info.name == linux { "-F" } else { "-f" }) /dev/tty] } else { [stty] }
    let saved = run-external ...$stty "-g"
    try { run-external ...$stty ...$settings; do $block } finally { null; run-external ...$stty $saved; null } | default ""
}
