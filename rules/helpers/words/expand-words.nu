# Split text at blanks and expand its wildcards, as bash does with an unquoted variable.
def expand-words []: string -> list<string> {
    split row --regex '[ \t\n]+' | compact --empty | each {|word|
        if $word =~ '[*?\[]' { glob-paths $word } | default --empty [$word]
    } | flatten
}
