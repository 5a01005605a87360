# One field of every line, counted from 1, or "" where a line has too few.
def nth-column [separator: string, number: int] {
    str replace --regex ('(?s)^(?:[^S]*S?){N}([^S]*).*' | str replace N $"($number - 1)" | str replace --all S ($separator | str escape-regex)) '$1'
}
