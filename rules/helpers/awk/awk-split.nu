# Split a text as awk does for any value of FS.
def awk-split [separator: string]: string -> list<string> {
    let text = $in
    match ($separator | split chars) {
        [] => ($text | split chars)
        [" "] => ($text | fields)
        [_] => ($text | split-at $separator)
        _ => ($text | split-at --regex ($separator | awk-regex))
    }
}
