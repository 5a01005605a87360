# Keep a path's meaning: Nushell's file commands take "" for "." and resolve ".." before links.
def exact-path [path] {
    if $path =~ '^$|(^|/)\.{3,}(/|$)' { error make $"cannot use the path '($path)'" }
    if ".." not-in $path { return $path }
    $path | str replace --regex '^(.*/)?\.\.(?=/|$)' { path expand --strict }
}
