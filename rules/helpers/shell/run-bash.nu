# Run bash code and import the variables that it sets. Plain `name=value` lines need no bash.
def --env run-bash [code: string, ...args: string, --file] {
    let lines = (if $file { open --raw $code | decode } else { $code }) | lines | where $it !~ '^\s*(#|$)'
    let plain = $lines | parse --regex r#'^(?:export )?(?<name>[A-Za-z_]\w*)=(?:"(?<double>[^"$`\\]*)"|'(?<single>[^']*)'|(?<bare>[\w./:,@%+=-]*));?$'#
    let variables = if ($plain | length) == ($lines | length) {
        $plain | each {|row| [$row.name ([$row.double $row.single $row.bare] | compact | str join)] }
    } else {
        let saved = mktemp --tmpdir
        ^bash -c ('set -a; trap "env -0 >\"$0\"" EXIT; ' + (if $file { 'source "$@"' } else { 'eval "shift; $1"' })) $saved $code ...$args
        let listing = open --raw $saved | decode
        rm --permanent $saved
        $listing | split row (char nul) | compact --empty | each { split row --number 2 "=" }
    }
    for folder in ($variables | where $it.0 == PWD and $it.1 != $env.PWD) { cd $folder.1 }
    $variables | where $it.0 !~ '^(_|SHLVL|PWD|FILE_PWD|CURRENT_FILE|BASH_FUNC_.*)$' | into record | load-env
    if ($env.PATH | describe) == "string" { $env.PATH = $env.PATH | split row (char esep) }
}
