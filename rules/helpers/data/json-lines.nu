# Write each value as jq does, with a newline after it.
def json-lines [--raw, --compact] {
    each {|value| ($value | json-text --raw=$raw --compact=$compact) + "\n" } | str join
}
