# The entries of a folder, or else the path itself, under the names that ls prints.
def folder-entries [path: string, --all, --quiet] {
    try {
        let place = exact-path $path
        let is_folder = ($place | path expand | path type) == "dir"
        if $is_folder { ls --short-names --all=$all $place } else { ls $place | update name $path }
    } catch {
        pass-interrupt
        if not $quiet { print --stderr $"cannot read ($path)" }
        []
    }
}
