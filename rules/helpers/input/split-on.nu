# Split a line at a separator into this many fields, the last of which takes the rest, as `read` does.
def split-on [separator: string, count: int]: string -> list<string> {
    let line = $in
    let fields = $line | split row --number ($count + 1) $separator
    let has_more = $fields | skip $count | any { is-not-empty }
    if $has_more { $line | split row --number $count $separator } else { $fields | append (1..$count | each { "" }) | first $count }
}
