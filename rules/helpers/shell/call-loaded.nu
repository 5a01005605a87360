# Run a function that loaded code has defined, in bash, or else the program of that name.
def --env call-loaded [name: string, ...args: string, --setup: string, --exported: list<string>, --export-all, --optional: list<string>, --through: closure, --status]: nothing -> any {
    if (is-loaded $name) {
        return (run-bash '"$@"' $name ...$args --setup=$setup --exported=$exported --export-all=$export_all --optional=$optional --through=$through --status=$status)
    }
    let run = { if $through != null { do $through [$name ...$args] } else { ^$name ...$args }; null }
    if $status { try { do $run; 0 } catch { failure-status } } else { do $run }
}
