# List a path and everything below it in find's order, and report what cannot be read.
def walk [root, --max-depth: int = 1000, --prune: closure, --quiet] {
    let top = $env.PWD | path join (exact-path $root)
    let start = {path: $root, name: (basename $root), type: ($top | path type), depth: 0}
    if $start.type == null { error make $"cannot find ($root)" }
    if $start.type != "dir" or ($prune != null and (do $prune $start)) { return [$start] }
    let folder = $top | path expand | path join ""
    # The names are read first, so that a file renamed meanwhile is not seen twice.
    let names = do { cd $folder; glob "**" --depth $max_depth | skip | str replace $folder "" }
    $names | generate {|below, pruned = "/"|
        if $below starts-with $pruned { return {next: $pruned} }
        let parts = $below | split row "/"
        let type = try { exact-path ($folder + $below) | path type }
        let entry = {path: ($root | path join $below), name: ($parts | last), type: $type, depth: ($parts | length)}
        let stops = $entry.depth == $max_depth or ($type == "dir" and $prune != null and (do $prune $entry))
        let failed = $type == null or ($type == "dir" and not $stops and (try { cd ($folder + $below); false } catch { true }))
        if $failed and not $quiet { print --stderr $"cannot read ($entry.path)" }
        {out: $entry, next: (if $stops { $below + "/" } else { $pruned })}
    } | compact type | prepend $start
}
