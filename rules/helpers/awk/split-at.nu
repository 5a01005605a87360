# Like split row, but an empty text has no parts.
def split-at [separator: string, --regex]: string -> list<string> {
    if $in == "" { [] } else { $in | split row --regex=$regex $separator }
}
