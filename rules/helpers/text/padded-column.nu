# One field of every line, counted from 1, with the blanks before it, as sort sees it.
def padded-column [number: int]: list<string> -> list<string> {
    str replace --regex ('^(?:[ \t]*[^ \t]*){N}([ \t]*[^ \t]*).*' | str replace N $"($number - 1)") '$1'
}
