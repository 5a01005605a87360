# Replace each word that has wildcards by the paths that it matches, if any.
def expand-globs []: list<string> -> list<string> {
    each {|word| if $word =~ '(?<!\\)[*?\[]' { glob-paths $word } | default --empty [$word] } | flatten
}
