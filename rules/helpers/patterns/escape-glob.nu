# Make a text match only itself in a shell pattern.
def escape-glob [] {
    str replace -ar '[\\*?\[\]()|]' '\$0'
}
