# Close the pipe of `start-reader` and wait for its block. A daemon may keep the pipe open for ever.
def end-reader [pipe: string, --timeout: duration]: nothing -> nothing {
    "" | save --append $"($pipe).gate"
    let start = date now
    while not ($"($pipe).done" | path exists) {
        if $timeout != null { if (date now) - $start > $timeout { break } }
        sleep 2ms
    }
    rm --recursive --force --permanent ($pipe | path dirname)
}
