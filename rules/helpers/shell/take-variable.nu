# Set a variable of the script to the elements that it has in bash, by their keys. One with none is unset.
def --env take-variable [name: string, elements: record, --export]: nothing -> nothing {
    if $env.exports? != null {
        if $name in $env.exports { $env.exports = $env.exports | update $name $elements."0"?; return }
    }
    let own = $env.vars? | default {}
    let value = match ($own | get --optional $name | describe | str substring 0..3) {
        "list" => ($elements | values)
        "reco" => $elements
        _ => ($elements."0"? | default "")
    }
    # Nushell would take these for its own, because it ignores case in `$env`.
    let is_taken = $name =~ '^(?i:config|vars|path|pwd|home|user)$' and $name !~ '^(PATH|PWD|HOME|USER)$'
    if $name in $own or $is_taken or not $export { $env.vars = $own | upsert $name $value }
    if $is_taken { return }
    if ($elements | is-empty) {
        load-env {$name: null, ENV_CONVERSIONS: ($env.ENV_CONVERSIONS? | default {} | reject --optional $name)}
    } else if $export {
        match $name {
            "PWD" => { cd $value }
            "PATH" => { $env.PATH = $value | split row (char esep) }
            _ => { load-env {$name: $value} }
        }
        if $name in $own and ($value | describe) == "string" {
            # Programs get what the script has assigned since.
            let latest = {|given| if $given == $value { $env.vars | get $name } else { $given } | default "" }
            $env.ENV_CONVERSIONS = $env.ENV_CONVERSIONS? | default {} | upsert $name {from_string: {||}, to_string: $latest}
        }
    }
}
