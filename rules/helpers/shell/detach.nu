# Start a program that outlives the script, as a job's would not. Its empty input is asked for once it runs.
def detach [program: closure] {
    let tag = random int 1000000..
    let go_on = { 0x[] | job send (job id) --tag $tag; 0x[] }
    in-thread {
        try { [0] | each $go_on | bytes collect | do $program; null } catch {|error|
            if "exit_code" not-in $error { print --stderr $error.rendered }
            do $go_on
        }
    }
    job recv --tag $tag | ignore
}
