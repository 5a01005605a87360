# Like enumerate, with what a record holds under each item's key. A join is fast however many keys there are.
def look-up [entries: record, key: closure]: list -> table {
    enumerate
    | insert key {|row| $row.item | do $key $row.item }
    | join --left ($entries | items {|key, value| {key: $key, value: $value, found: true} }) key
    | default false found
}
