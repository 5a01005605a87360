# Run bash code and take over the variables that it sets. Plain `name=value` lines need no bash.
def --env run-bash [code: string, ...args: string, --file, --setup: string, --exported: list<string>, --export-all, --optional: list<string>, --through: closure, --status]: nothing -> any {
    let text = if $file { try { open --raw $code | decode utf-8 } catch { null } } else { $code }
    if $text != null and ($text | take-assignments --exported=$exported --export-all=$export_all) { return (if $status { 0 } else { null }) }
    if $file {
        # Bash looks for a name without a slash in PATH.
        if $text == null and "/" in $code { if $status { print --stderr $"cannot read ($code)"; return 1 } else { error make --unspanned $"cannot read ($code)" } }
    }

    # Bash lists its variables before and after the code, then its functions and arrays, the status, the umask and the exit trap.
    mut script = r#'__report=$1; shift
        __list() {
            local IFS=$'\n' __name __exported=$'\n'$(compgen -e)$'\n'
            for __name in $(compgen -v); do
                case $__name in BASH[OP]*|BASH_ARG*|BASH_CMDS|BASH_COMMAND|BASH_LINENO|BASH_REMATCH|BASH_SOURCE|BASH_SUBSHELL|_|__[a-z]*|DIRSTACK|EPOCH*|FUNCNAME|IFS|LINENO|PIPESTATUS|*RANDOM|SECONDS|SHELLOPTS) continue; esac
                [[ $__exported == *$'\n'$__name$'\n'* ]]
                eval "printf '%s\0' $__name $? \"\${!$__name[@]}\" \"\${$__name[@]}\" $'\36'"
            done; printf '\35\0'
        }
        __end() {
            local __status=$? __name IFS=$'\n'; set +aefux
            __list; declare -f
            for __name in $(compgen -A arrayvar); do [[ $__name =~ ^(BASH|DIRSTACK|FUNCNAME|GROUPS|PIPESTATUS) ]] || declare -p $__name; done
            printf '\35\0%s\35\0' $__status; umask -S; trap -p EXIT; trap - EXIT; exit 0
        } >>"$__report"
    '#
    if $exported != null { $script += $"export ($exported | str join ' ')\n" }
    $script += if $file { '__run() { source "$__code"; __end; }' } else { '__run() { eval "$__code"; __end; }' }
    $script += '; __list >"$__report"; '
    if $setup != null { $script += $"($setup)\n" }
    if $export_all { $script += "set -a; " }
    let report = mktemp --tmpdir
    let command = ["bash" ...(bash-arguments --ending ($script + '__run "$@"; __end') $code $report ...$args)]
    let ending = try { if $through != null { do $through $command } else { ^$command }; 0 } catch { failure-status }
    let parts = open --raw $report | decode utf-8 | split row "\u{1d}\u{0}"
    rm --permanent $report
    if ($parts | length) < 4 { leave $ending }

    let listed = $parts | first 2 | each { split row "\u{1e}\u{0}" | drop }
    for fields in ($listed.1 | where $it not-in $listed.0 | each { split row (char nul) | drop }) {
        if "\u{fffd}" in ($fields | str join) { error make --unspanned $"loaded code gave ($fields.0) a value that is not UTF-8" }
        let count = ($fields | length) // 2 - 1
        take-variable $fields.0 ($fields | skip 2 | first $count | zip ($fields | last $count) | into record) --export=($fields.1 == "0")
    }
    let names = $listed | each { str replace --regex '(?s)\x00.*' "" }
    for name in ($names.0 | where $it not-in $names.1) {
        take-variable $name {}
        if $optional != null { if $name in $optional { $env.vars = $env.vars | upsert $name null } }
    }
    umask ($parts.4 | parse --regex '=(r?)(w?)(x?)' | first 3 | each { values } | flatten | each { default --empty "-" } | str join) | ignore
    if "trap " in $parts.4 { print --stderr "the exit trap that loaded code sets will not run" }
    $env.loaded = {definitions: $parts.2}
    if $status { $parts.3 | into int } else { if $parts.3 != "0" { raise-status ($parts.3 | into int) } }
}
