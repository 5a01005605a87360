# Whether a path names something with content to read.
def can-read [] {
    let path = exact-path $in
    ($path | path exists) and ($path | path expand | path type) != "dir"
}
