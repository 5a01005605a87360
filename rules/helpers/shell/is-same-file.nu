# Whether two paths lead to the same file.
def is-same-file [path: string, other: string] {
    let identity = {|file| (ls --long --directory ($file | path expand)).0 | select inode created }
    ($path | path exists) and ($other | path exists) and (do $identity $path) == (do $identity $other)
}
