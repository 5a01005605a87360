# List a path and everything below it, as find does. A folder that cannot be read is reported and skipped.
def walk [root: string, --max-depth: int = 1000, --prune: closure, --long, --quiet] {
    let place = exact-path $root | if $root =~ '/\.?$' { path expand } else { }
    let start = ls --directory --long=$long $place | first | merge {name: (basename $root), path: $root, depth: 0}
    generate {|pending|
        let folder = $pending.0
        let enters = $folder.type == "dir" and $folder.depth < $max_depth and ($prune == null or not (do $prune $folder))
        let entries = if not $enters { [] } else {
            try { ls --all --short-names --long=$long (exact-path $folder.path) } catch {
                if not $quiet { print --stderr $"cannot read ($folder.path)" }
                []
            }
            | insert path {|entry| $folder.path | path join $entry.name }
            | insert depth ($folder.depth + 1)
        }
        let next = $entries | where type == "dir" | append ($pending | skip)
        {out: ($entries | where type != "dir" | append $next.0?)} | if $next == [] { } else { insert next $next }
    } [$start]
    | flatten
    | prepend $start
}
