# Give a string as it is, and any other value as JSON, as jq's tostring does.
def json-string [--quoted]: any -> string {
    let value = $in
    if not $quoted and ($value | describe) == string { return $value }
    $value | json-text --compact | str replace --all --regex '("(?:[^"\\]|\\.)*")|\.0\b' '$1'
}
