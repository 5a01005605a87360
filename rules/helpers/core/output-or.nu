# Give what a program prints, followed by another text if it fails, as $(program || echo text) does.
def output-or [fallback: string, command: closure, --quiet, --exact]: any -> string {
    let result = try {
        uninterrupted { do $command | do { complete } }
    } catch { if $quiet { pass-interrupt } else { report-error }; {} }
    $"($result.stdout? | default "" | as-text --exact=$exact)(if $result.exit_code? != 0 { $fallback })" | chomp
}
