# Give what is inside each array or object, as jq's .[] does.
def json-items []: list -> list {
    each {|value| if ($value | describe) =~ '^(list|table)' { $value } else { $value | values } } | collect | flatten
}
