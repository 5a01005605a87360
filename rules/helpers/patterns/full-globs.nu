# Replace each word that has wildcards by the paths that it matches under bash's glob options, if any.
def full-globs [--nullglob, --dotglob, --nocaseglob, --globstar]: list<string> -> list<string> {
    each {|word|
        if $word !~ '(?<!\\)([*?]|\[.+])' { return [$word] }
        full-glob --dotglob=$dotglob --nocaseglob=$nocaseglob --globstar=$globstar $word
        | default --empty (if $nullglob { [] } else { [$word] })
    } | flatten
}
