# Print a line where `capture` or `redirect` wants it: they cannot reach `print`.
def say [line: any, --stderr] {
    $"($line)\n" | emit --stderr=$stderr
}
