# The entries of a folder, or else the path itself, under the names that ls prints.
def folder-entries [path, --all] {
    let place = exact-path $path
    if ($place | path expand | path type) == "dir" {
        ls --short-names --all=$all $place
    } else {
        ls $place | update name $path
    }
}
