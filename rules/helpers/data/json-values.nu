# Read JSON as a list of documents. What Nushell cannot read goes to jq, which mends it or says what is wrong.
def json-values []: any -> list {
    let text = $in | into binary | decode utf-8
    if $text !~ '\S' { return [] }
    try { return [($text | from json --strict)] }
    try { return ($text | from json --strict --objects | collect) }
    let compact = $text | ^jq --compact-output .
    $compact | from json --objects
}
