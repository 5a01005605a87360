# Run a block beside the script, as a stage of a pipeline. Its output goes to a named pipe, and its value is its status.
def start-stage [block: closure]: nothing -> record<pipe: string, tag: int> {
    let stage = {pipe: (mktemp --tmpdir --directory | path join pipe), tag: (random int 1000000..)}
    ^mkfifo $stage.pipe
    $env.streams.stdout = $stage.pipe
    in-thread {
        # `save` holds the pipe open until the block has ended.
        [$block] | each {|block|
            let status = do --ignore-errors { run-stage $stage.pipe $block } | default 1
            $status | job send (job id) --tag $stage.tag
            rm --recursive --force --permanent ($stage.pipe | path dirname)
            if $status == -2 { kill --signal 2 $nu.pid } # The script must have Ctrl-C too.
        } | save --append $stage.pipe
    }
    $stage
}
