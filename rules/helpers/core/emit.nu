# Write the input where `capture` or `redirect` wants it.
def emit [--stderr] {
    match (if $stderr { $env.streams?.stderr? | default 2 } else { $env.streams?.stdout? | default 1 }) {
        $own if $own in [1 2] => { into binary | bytes at 0.. | print --raw --no-newline --stderr=($own == 2) }
        $file => { save --raw --append $file }
    }
}
