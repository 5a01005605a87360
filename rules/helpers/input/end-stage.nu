# Give the status of a stage whose reader has ended. One that goes on writing is cut off, as by SIGPIPE.
def end-stage [stage: record<pipe: string, tag: int>]: nothing -> int {
    let deadline = (date now) + 200ms
    try { for chunk in (open --raw $stage.pipe) { if (date now) > $deadline { break } } } catch { pass-interrupt }
    let status = try { job recv --tag $stage.tag --timeout 0sec } catch { pass-interrupt; 141 }
    rm --recursive --force --permanent ($stage.pipe | path dirname)
    $status
}
