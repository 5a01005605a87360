# Read all that `read-line` has left.
def read-rest [input?: int]: nothing -> string {
    0.. | each { read-line $input } | take while {|line| $line != "" } | str join
}
