# A path without its last part. `path dirname` gives nothing for a bare name.
def dirname [path: string] {
    $path | str replace --regex '(^/)?/*[^/]*/*$' '$1' | default --empty "."
}
