# Whether a path names something with content to read.
def can-read [--dots]: string -> bool {
    let name = $in
    let path = if $dots { exact-path $name } else { "." | path join $name }
    ($path | path exists) and ($path | path expand | path type) != "dir"
}
