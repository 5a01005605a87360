# Read the number that each text starts with, or 0, as awk does.
def as-numbers []: list<string> -> list<float> {
    str replace --regex '(?s)^\s*(?:([-+]?)([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?)?.*' '${1}0$2$3' | into float
}
