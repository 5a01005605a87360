# The paths that a shell pattern matches, or else its own text, as in bash.
def expand-glob [pattern] {
    glob-paths $pattern | default --empty [($pattern | str replace -ar '\\(.)' '$1')]
}
