# Make a text match only itself in a shell pattern.
def escape-glob []: string -> string {
    str replace --all --regex '[\\*?\[\]()|]' '\$0'
}
