# Replace each word that has wildcards by the paths that it matches, if any.
def expand-globs [] {
    each {|word| if $word =~ '(?<!\\)[*?\[]' { glob-paths $word } | default -e [$word] } | flatten
}
