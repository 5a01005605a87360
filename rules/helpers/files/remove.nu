# Like rm. Nushell's rm accepts an empty folder and "folder/.", but not "" or the current folder.
def remove [...paths: string, --recursive, --force] {
    $paths | where $it != "" or not $force | try-each {|path|
        let full = $env.PWD | path join (exact-path $path)
        if $path =~ '(^|/)\.\.?/*$' or (not $recursive and ($full | path type) == "dir") {
            error make {msg: $"cannot remove the folder ($path)"}
        }
        cd /
        rm --recursive=$recursive --force=$force $full
    }
}
