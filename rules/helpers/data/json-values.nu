# Read JSON as a list of documents: none, one, or several that each start a line.
def json-values [] {
    let text = $in | str trim
    if $text == "" { return [] }
    try { [($text | from json --strict)] } catch {
        $text | split row --regex '\n+(?=[^\s\]}])' | each --keep-empty { from json --strict } | collect
    }
}
