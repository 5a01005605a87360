# What a symbolic link points to, as a list that is empty for any other path.
def link-target [path: string] {
    try { ls --long --directory (exact-path $path) | get target | compact } catch { [] }
}
