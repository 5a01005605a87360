# Split a text into records, each of which ends with the separator or with the text.
def awk-records [separator: string, --regex]: string -> list<string> {
    let parts = $in | split row --regex=$regex $separator
    if ($parts | last) == "" { $parts | drop } else { $parts }
}
