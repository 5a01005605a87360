# Like lines, but a carriage return stays in its line.
def exact-lines [separator = "\n"]: string -> list<string> {
    let parts = $in | split row $separator
    if ($parts | last) == "" { $parts | drop } else { $parts }
}
