# Run a job's block, and show the errors of its programs, which Nushell would drop.
def show-errors [block: closure] {
    if ("/dev/stderr" | path expand | path type) != file { return (do $block e>> /dev/stderr) }
    # The script would write over what is appended to its own file, so another job prints them.
    let pipe = mktemp --tmpdir --dry
    ^mkfifo -m 600 $pipe
    let relay = job spawn --description $"reader of ($pipe)" { open --raw $pipe | print --stderr --raw --no-newline }
    let status = do { rm --permanent $pipe; do $block | default 0 } e>> $pipe
    for _ in 1..100 { if $relay in (job list).id { sleep 2ms } }
    $status
}
