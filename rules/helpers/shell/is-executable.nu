# Whether a file can be run, or a folder entered.
def is-executable [path: string]: nothing -> bool {
    (is-dir $path) or (try { which $"^($env.PWD | path join $path | path expand --strict)" } | is-not-empty)
}
