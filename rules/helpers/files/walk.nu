# List a path and everything below it in find's order, and report what cannot be read.
def walk [root: string, --max-depth: int = 1000, --prune: closure, --quiet] {
    let top = $env.PWD | path join (exact-path $root)
    let folder = $top | path expand | path join ""
    # The names are read first, so that a file renamed meanwhile is not seen twice.
    let names = try { do { cd $folder; glob "**" --depth $max_depth | skip | str replace $folder "" } } catch { pass-interrupt }
    $names | prepend "" | generate {|below, skipped = "/"|
        if $below starts-with $skipped { return {next: $skipped} }
        let parts = $below | split row "/" | compact --empty
        let path = $root | path join ...$parts
        let type = try { exact-path ($top | path join ...$parts) | path type }
        let name = if $below == "" { basename $root } else { $parts | last }
        let entry = {path: $path, name: $name, type: $type, depth: ($parts | length)}
        let enters = $type == "dir" and $entry.depth < $max_depth and ($prune == null or not (do $prune $entry))
        if not $quiet and ($type == null or $enters and (try { cd ($folder + $below); false } catch { true })) {
            print --stderr $"cannot read ($path)"
        }
        {out: $entry, next: (if $enters { $skipped } else { $parts | append "" | str join "/" })}
    } | compact type
}
