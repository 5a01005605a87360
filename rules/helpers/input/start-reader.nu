# Run a block beside the script, as >(...) does. Give the named pipe that it reads, which stays open until `end-reader`.
def start-reader [block: closure]: nothing -> string {
    let pipe = mktemp --tmpdir --directory | path join pipe
    ^mkfifo $pipe $"($pipe).gate"
    in-thread { [$"($pipe).gate"] | each {|gate| touch $"($pipe).open"; open --raw $gate | ignore } | save --append $pipe }
    in-thread {
        let status = do --ignore-errors { run-stage $pipe { do $block $pipe; null } }
        in-thread { open --raw $pipe | save --append /dev/null } # A write must not wait for a reader that has gone.
        touch $"($pipe).done"
        if $status == -2 { kill --signal 2 $nu.pid } # The script must have Ctrl-C too.
    }
    while not ($"($pipe).open" | path exists) { sleep 1ms }
    $pipe
}
