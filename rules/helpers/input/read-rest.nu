# Read all that `read-line` has left.
def read-rest [--from: int] {
    0.. | each { read-line --raw --from $from | into binary } | take while { is-not-empty } | bytes collect
}
