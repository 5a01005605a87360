# Write the input where `capture` or `redirect` wants it.
def emit [--stderr] {
    match (if $stderr { $env.streams?.stderr? | default 2 } else { $env.streams?.stdout? | default 1 }) {
        1 => { into binary | bytes at 0.. | print --raw --no-newline }
        2 => { into binary | bytes at 0.. | print --raw --no-newline --stderr }
        $file => { save --append $file }
    }
}
