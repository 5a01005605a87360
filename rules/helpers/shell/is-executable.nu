# Whether a file can be run, or a folder entered.
def is-executable [path: string] {
    ($path | path exists) and ((is-dir $path) or (which $"^($path | path expand)" | is-not-empty))
}
