# Sort as awk's asort does: what looks like a number comes first, by its value.
def sort-input []: list<string> -> list<string> {
    sort-by {|text| if ($text | compare ($text | as-number)) == 0 { $text | as-number } else { $text } }
}
