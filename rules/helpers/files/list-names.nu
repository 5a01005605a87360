# What ls prints for several paths: the files, and then the names in each folder.
def list-names [operands: int, names: closure]: list<string> -> list<string> {
    let paths = $in
    let folders = $paths | where (exact-path $it | path expand | path type) == "dir"
    mut shown = $paths | where $it not-in $folders
    for folder in $folders {
        if $shown != [] { $shown ++= [""] }
        if $operands > 1 { $shown ++= [$"($folder):"] }
        $shown ++= do $names $folder
    }
    $shown
}
