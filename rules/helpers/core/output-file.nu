# The file that `say` and `emit` write to at present.
def output-file []: nothing -> string {
    match $env.streams?.stdout? { null | 1 => "/dev/stdout", 2 => "/dev/stderr", $file => $file }
}
