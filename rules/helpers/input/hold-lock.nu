# Lock a file with `flock`, as on a descriptor: until `release-lock`, or until the script ends and closes the pipe.
def hold-lock [file: string, options: list<string> = []] {
    release-lock $file
    let holder = job id
    let lock = job spawn --description $"lock of ($holder) on ($file)" {
        try {
            0.. | each {|round| if $round > 0 { sleep 1day }; "\n" } | str join
            | ^flock --close ...$options $file cat
            | lines | each { {} | job send $holder --tag (job id) } | ignore
            null
        } catch {|error| try { $error | job send $holder --tag (job id) } }
    }
    job recv --tag $lock | get raw?
}
