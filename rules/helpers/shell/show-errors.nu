# Run a job's block, and show the errors of its programs, which Nushell would drop.
def show-errors [block: closure] {
    if ("/dev/stderr" | path expand | path type) != file { return (do $block e>> /dev/stderr) }
    # The script would write over what is appended to its own file.
    let errors = mktemp --tmpdir
    let status = try { do $block e>> $errors } catch { report-error; 1 }
    open --raw $errors | print --stderr --raw --no-newline
    rm --permanent $errors
    $status
}
