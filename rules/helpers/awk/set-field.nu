# Replace an item of a list, first adding empty ones if the list is too short.
def set-field [index: int, value: string]: list<string> -> list<string> {
    let items = $in
    $items | append (seq ($items | length) $index | each { "" }) | update $index $value
}
