# Run a block beside the script, as a stage of a pipeline. Its output goes to a named pipe, and its value is its status.
def start-stage [block: closure]: nothing -> record<pipe: string, tag: int> {
    let stage = {pipe: (mktemp --tmpdir --directory | path join pipe), tag: (random int 1000000..)}
    ^mkfifo $stage.pipe
    $env.stage = $stage
    $env.streams.stdout = $stage.pipe
    if $env.on_interrupt? != null { hide-env on_interrupt }
    # Unlike a job, the thread of `tee` shares the script's error output. `save` holds the pipe open until the end.
    null | tee {
        [$block] | each {|block|
            let status = do --ignore-errors { try { do $block | default 0 } catch { failure-status } }
            $status | default 130 | job send (job id) --tag $stage.tag
            rm --recursive --force --permanent ($stage.pipe | path dirname)
        } | save --append $stage.pipe
    }
    $stage
}
