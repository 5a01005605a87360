# Turn what was typed at the prompt into text, and a bare pattern into the names that it matches.
def as-words []: list -> list<string> {
    each {|word| if ($word | describe) == "glob" { try { ls --directory $word | get name | sort } catch { $"($word)" } } else { $"($word)" } } | flatten
}
