# The paths that match a wildcard in the last part, sorted and without dot files, as in bash.
def glob-names [pattern: string, --nullglob]: nothing -> list<string> {
    let folder = $pattern | str replace --regex '[^/]*$' ''
    try { cd --physical (pwd | path join $folder); glob ($pattern | path basename) | sort }
    | each { path basename | if $in !~ '^\.' { $folder + $in } }
    | each { if "\u{fffd}" in $in { print --stderr $"($in) is not UTF-8" }; $in }
    | default --empty (if $nullglob { [] } else { [$pattern] })
}
