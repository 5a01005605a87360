# The paths that match a wildcard in the last part, sorted and without dot files, as in bash.
def glob-names [pattern: string, --nullglob]: nothing -> list<string> {
    if $env.meets.glob_in_folder {
        let folder = $pattern | str replace --regex '[^/]*$' ''
        try { cd --physical ($env.PWD | path join $folder); glob ($pattern | path basename) --exclude [.*] }
        | each { $folder + ($in | path basename) }
    } else {
        try { glob $pattern --exclude [.*] | path basename }
    }
    | each { if "\u{fffd}" in $in { print --stderr $"($in) is not UTF-8" }; $in }
    | default --empty (if $nullglob { [] } else { [$pattern] })
    | sort
}
