# An environment variable with exactly this name, or null: `$env` ignores case.
def env-exact [name: string] {
    $env | items {|key, value| if $key == $name and ($value | describe) == "string" { $value } } | compact | get 0?
}
