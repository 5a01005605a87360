# Whether a file was changed after another, or exists where the other does not.
def is-newer [path: string, other: string]: nothing -> bool {
    let changed = {|file| (ls --directory ($file | path expand)).0.modified }
    ($path | path exists) and (not ($other | path exists) or (do $changed $path) > (do $changed $other))
}
