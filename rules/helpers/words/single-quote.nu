# Quote text for bash, as ${text@Q} does.
def single-quote []: string -> string {
    if $in =~ '[[:cntrl:]]' { $in | backslash-quote } else { "'" + ($in | str replace --all "'" "'\\''") + "'" }
}
