# Open a file, or report it and give nothing, so that the rest of a pipeline runs as it does in bash.
def open-or-empty [file: string] {
    do --ignore-errors { open --raw $file } | default { print --stderr $"cannot read ($file)"; "" }
}
