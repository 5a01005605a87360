# Split a line at blanks as `read` does: the last field takes the rest, and a backslash protects the next character.
def read-words [count: int]: string -> list<string> {
    str replace --all --regex '^[ \t\n]+|(?<!\\)[ \t\n]+$' ''
    | split row --regex --number $count '(?<!\\)[ \t\n]+'
    | append (1..$count | each { "" })
    | first $count
    | str replace --all --regex '(?s)\\(.?)' '$1'
}
