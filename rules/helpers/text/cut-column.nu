# One field of every line, counted from 1. As with cut, a line without the separator stays whole.
def cut-column [separator: string, number: int]: list<string> -> list<string> {
    str replace --regex ('(?s)^[^S]*S(?:[^S]*S?){N}([^S]*).*' | str replace N $"($number - 2)" | str replace --all S ($separator | str escape-regex)) '$1'
}
