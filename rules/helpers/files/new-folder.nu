# Like mkdir without -p: the folder must be new, and its parent must exist.
def new-folder [path] {
    let full = $env.PWD | path join $path
    if ($full | path exists) or not ($full | path dirname | path exists) {
        error make $"cannot create the folder '($path)'"
    }
    mkdir $full
}
