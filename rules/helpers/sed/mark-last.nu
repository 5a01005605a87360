# Like enumerate, with a column that tells whether the line is the last.
def mark-last []: list<string> -> table {
    append [null] | window 2 | enumerate | each {|row| {index: $row.index, item: $row.item.0, last: ($row.item.1 == null)} }
}
