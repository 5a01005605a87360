# One field of every line, counted from 1 and split at runs of blanks, as in awk.
def awk-column [number: int]: list<string> -> list<string> {
    str replace --regex ('(?s)^[ \t\n]*(?:[^ \t\n]+[ \t\n]*){0,N}([^ \t\n]*).*' | str replace N $"($number - 1)") '$1'
}
