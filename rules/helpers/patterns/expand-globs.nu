# Replace each word that has wildcards by the paths that it matches, if any.
def expand-globs [--nullglob]: list<string> -> list<string> {
    each {|word|
        if $word !~ '(?<!\\)([*?]|\[.+])' { return [$word] }
        glob-paths $word | default --empty (if $nullglob { [] } else { [$word] })
    } | flatten
}
