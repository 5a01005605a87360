# Write a value as jq does. With --raw, a string has no quotes.
def json-text [--raw, --compact] {
    let value = $in
    if $raw and ($value | describe) == string { return $value }
    $value | to json --raw=$compact | str replace --all --regex '("(?:[^"\\]|\\.)*")|\.0\b' '$1'
}
