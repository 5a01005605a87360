# Write a value as jq does, with its control characters escaped.
def json-text [--compact]: any -> string {
    to json --raw=$compact | str replace --all --regex '[\x00-\x09\x0b-\x1f\x7f]' { '\u00' + ($in | encode utf-8 | encode hex --lower) }
}
