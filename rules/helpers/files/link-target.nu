# What a symbolic link points to, as a list that is empty for any other path.
def link-target [path] {
    try { ls --long --directory (exact-path $path) | get target | compact } catch { [] }
}
