# The last part of a path. `path basename` gives nothing for ".", ".." and "/".
def basename [path] {
    $path | str replace --regex '(?s)^.*?([^/]+|^/)/*$' '$1'
}
