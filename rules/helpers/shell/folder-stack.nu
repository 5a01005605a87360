# The present folder and those that `pushd` remembers, as bash prints them.
def folder-stack []: nothing -> string {
    [$env.PWD ...$env.folders] | str replace --regex $"^($env.HOME | str escape-regex)\(?=/|$\)" "~" | str join " "
}
