# Run bash code and take over the variables that it sets. Plain `name=value` lines need no bash.
def --env run-bash [code: string, ...args: string, --file, --setup: string, --exported: list<string>, --export-all, --through: closure, --status]: nothing -> any {
    # Bash reports a file that cannot be read.
    let text = if $file { try { open --raw $code | decode utf-8 } catch { "?" } } else { $code }
    if ($text | take-assignments --exported=$exported --export-all=$export_all) { return (if $status { 0 } else { null }) }
    let report = mktemp --tmpdir
    let script = [
        r#'__report=$1; shift; __list() { local IFS=$'\n' __n __x=$'\n'$(compgen -e)$'\n'; for __n in $(compgen -v); do'#
        r#'  case $__n in BASH*|_|__[a-z]*|DIRSTACK|EPOCH*|FUNCNAME|IFS|LINENO|PIPESTATUS|*RANDOM|SECONDS|SHELLOPTS) continue; esac'#
        r#'  [[ $__x == *$'\n'$__n$'\n'* ]]; eval "printf '%s\0' $__n $? \"\${!$__n[@]}\" \"\${$__n[@]}\" $'\36'"; done; printf '\35\0'; }'#
        r#'__end() { local __s=$? __n; set +aefux; { __list; declare -f; for __n in $(compgen -A arrayvar); do [[ $__n =~ ^(BASH|DIRSTACK|FUNCNAME|GROUPS|PIPESTATUS) ]] || declare -p $__n; done; printf '\35\0%s' $__s; } >>"$__report"; exit 0; }'#
        (if $exported != null { $"export ($exported | str join ' ')" } else { "" })
        '__list >"$__report"'
        (if $file { '__run() { source "$__code"; __end; }' } else { '__run() { eval "$__code"; __end; }' })
        ($setup | default "")
        (if $export_all { 'set -a; __run "$@"; __end' } else { '__run "$@"; __end' })
    ]
    let words = bash-arguments --ending ($script | str join "\n") $code $report ...$args
    let ending = try { if $through != null { do $through $words } else { ^bash ...$words }; 0 } catch { failure-status }
    let parts = open --raw $report | decode utf-8 | split row "\u{1d}\u{0}"
    rm --permanent $report
    if ($parts | length) < 4 { leave $ending }
    let listed = $parts | first 2 | each { split row "\u{1e}\u{0}" | drop }
    for fields in ($listed.1 | where $it not-in $listed.0 | each { split row (char nul) | drop }) {
        let count = ($fields | length) // 2 - 1
        take-variable $fields.0 ($fields | skip 2 | first $count | zip ($fields | last $count) | into record) --export=($fields.1 == "0")
    }
    let names = $listed | each { str replace --regex '(?s)\x00.*' "" }
    for name in ($names.0 | where $it not-in $names.1) { take-variable $name {} }
    $env.loaded = {definitions: $parts.2}
    if $status { $parts.3 | into int } else { if $parts.3 != "0" { raise-status ($parts.3 | into int) } }
}
