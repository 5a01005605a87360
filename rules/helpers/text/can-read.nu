# Whether a path names something with content to read.
def can-read [] {
    ($in | path exists) and ($in | path expand | path type) != "dir"
}
