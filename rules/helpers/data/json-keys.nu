# Give the names in an object, or the indexes of an array.
def json-keys []: any -> list {
    let value = $in
    if ($value | describe) =~ '^(list|table)' { $value | enumerate | get index } else { $value | columns }
}
