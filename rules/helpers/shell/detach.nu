# Start a program that outlives the script. A second Nushell starts it, then replaces itself so as not to stop it.
def detach [command: list<string>, --stdout: string = "/dev/stdout", --stderr: string = "/dev/stderr"] {
    {command: $command, out: $stdout, err: $stderr} | to nuon | ^$nu.current-exe --no-config-file --stdin --commands '
        let job = $in | from nuon
        job spawn { try { run-external ...$job.command o>> $job.out e>> $job.err } }
        while (job list | any { $in.pids == [] }) { sleep 1ms }
        exec $nu.current-exe --no-config-file --commands "null"'
}
