# Keep a path's meaning: Nushell's file commands take "" for "." and resolve ".." before links.
def exact-path [path: string] {
    if $path =~ '^$|(^|/)\.{3,}(/|$)' { error make {msg: $"cannot use the path '($path)'"} }
    if ".." not-in $path { return $path }
    $path | str replace --regex '^(.*/)?\.\.(?=/|$)' { path expand --strict }
}
