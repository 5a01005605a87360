# basename for an unquoted value, whose second word counts as a suffix.
def basename-of [words: list<string>] {
    if ($words | length) not-in 1..2 { error make "basename takes a path and a suffix" }
    basename $words.0 | without-suffix ($words.1? | default "")
}
