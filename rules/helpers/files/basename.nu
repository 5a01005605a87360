# The last part of a path. `path basename` gives nothing for ".", ".." and "/".
def basename [path: string] {
    $path | str replace --regex '(?s)^.*?([^/]+|^/)/*$' '$1'
}
