# Start a program that outlives the script, and give its process id, or that of an ended process if it is over.
def detach-for-pid [command: list<string>, --stdout: string = "/dev/stdout", --stderr: string = "/dev/stderr"]: nothing -> int {
    let file = mktemp --tmpdir
    {command: $command, out: $stdout, err: $stderr, pid: $file} | to nuon | ^$nu.current-exe --no-config-file --stdin --commands '
        let job = $in | from nuon
        job spawn { try { run-external ...$job.command o>> $job.out e>> $job.err } }
        while (job list | any { $in.pids == [] }) { sleep 1ms }
        job list | get 0?.pids.0? | default $nu.pid | save --force $job.pid
        exec $nu.current-exe --no-config-file --commands "null"'
    let pid = open --raw $file | into int
    rm --permanent $file
    $pid
}
