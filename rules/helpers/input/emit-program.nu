# Run a program with its output where `emit` would write it. If that is the script's own, it keeps the terminal.
def emit-program [program: closure]: any -> nothing {
    if ($env.streams?.stdout? | default 1) == 1 and (job id) == 0 { do $program } else { do $program | emit }
    null
}
