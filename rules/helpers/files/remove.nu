# Like rm. Nushell's rm accepts an empty folder and "folder/.", but not "" or the current folder.
def remove [...paths, --recursive, --force] {
    let refused = $paths | where $it =~ '(^|/)\.\.?/*$' or not $recursive and ($it | path type) == dir
    let full = $paths | where $it not-in ["" ...$refused] | each {|path| $env.PWD | path join (exact-path $path) }
    cd /
    if $full != [] or $paths == [] and not $force { rm --recursive=$recursive --force=$force ...$full }
    if $refused != [] or "" in $paths and not $force { error make $"cannot remove '($refused.0?)'" }
}
