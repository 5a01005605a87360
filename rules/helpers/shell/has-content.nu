# Whether a path leads to something that is not empty.
def has-content [path: string] {
    ($path | path exists) and (ls --directory ($path | path expand)).0.size > 0b
}
