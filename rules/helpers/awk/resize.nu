# Cut a list to a length, or fill it up with empty items.
def resize [count: int]: list<string> -> list<string> {
    append (seq 1 $count | each { "" }) | first $count
}
