# Split a line at blanks into this many fields, the last of which takes the rest, as `read` does.
def split-into [count: int]: string -> list<string> {
    str trim | split row --regex --number $count '[ \t\n]+' | append (1..$count | each { "" }) | first $count
}
