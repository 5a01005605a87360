# Run an action on each path and the last one, which must be a folder if there are several sources.
def each-source [action] {
    let paths = $in
    let sources = $paths | drop | required
    let target = $paths | last
    if ($sources | length) > 1 and ($target | path expand | path type) != "dir" {
        error make $"($target) is not a folder"
    }
    $sources | try-each {|source| do $action $source $target }
}
