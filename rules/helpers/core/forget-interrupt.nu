# Forget a Ctrl-C that a program has dealt with. Nushell raises it at the end of the next block.
def forget-interrupt [] {
    if $env.on_interrupt? == null { try { do {} } } else { do {} }
}
