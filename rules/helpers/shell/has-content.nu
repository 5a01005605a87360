# Whether a path leads to something that is not empty.
def has-content [path: string]: nothing -> bool {
    $path != "" and (try { (ls --directory ($env.PWD | path join $path | path expand --strict)).0.size }) not-in [null 0b]
}
