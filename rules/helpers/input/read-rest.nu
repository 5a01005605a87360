# Read all that `read-line` has left.
def read-rest [--from: int] {
    0.. | each { read-line --from $from } | take while {|line| $line != "" } | str join
}
