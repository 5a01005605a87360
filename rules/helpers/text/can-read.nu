# Whether a path names something with content to read. The "." keeps a leading ~ from being expanded.
def can-read [] {
    let path = ["." $in] | path join
    ($path | path exists) and ($path | path expand | path type) != "dir"
}
