# The script's input. At a terminal, `open` would ignore Ctrl-C until the next line.
def standard-input [] {
    if (is-terminal --stdin) { ^cat } else { open --raw /dev/stdin }
}
