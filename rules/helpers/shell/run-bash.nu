# Run bash code and import the variables that it sets. Plain `name=value` lines need no bash.
def --env run-bash [code: string] {
    let lines = $code | lines | where $it !~ '^\s*(#|$)'
    let plain = $lines | parse --regex r#'^(?:export )?(?<name>[A-Za-z_]\w*)=(?:"(?<double>[^"$`\\]*)"|'(?<single>[^']*)'|(?<bare>[\w./:,@%+=-]*));?$'#
    let variables = if ($plain | length) == ($lines | length) {
        $plain | each {|row| [$row.name ([$row.double $row.single $row.bare] | compact | str join)] }
    } else {
        let file = mktemp --tmpdir
        ^bash -c 'set -a; trap "env -0 >\"$0\"" EXIT; eval "shift; $1"' $file $code
        let listing = open --raw $file | decode
        rm --permanent $file
        $listing | split row (char nul) | compact --empty | each { split row --number 2 "=" }
    }
    $variables | where $it.0 !~ '^(_|SHLVL|PWD|FILE_PWD|CURRENT_FILE|BASH_FUNC_.*)$' | into record | load-env
    if ($env.PATH | describe) == "string" { $env.PATH = $env.PATH | split row (char esep) }
}
