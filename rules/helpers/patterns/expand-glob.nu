# The paths that a shell pattern matches, or else its own text, as in bash.
def expand-glob [pattern: string]: nothing -> list<string> {
    glob-paths $pattern | default --empty [($pattern | str replace --all --regex '\\(.)' '$1')]
}
