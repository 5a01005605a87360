# Turn a list into a record whose keys are the positions.
def by-position [first: int]: list -> record {
    enumerate | each {|row| [$"($row.index + $first)" $row.item] } | into record
}
