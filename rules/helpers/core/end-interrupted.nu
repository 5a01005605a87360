# End as bash does at Ctrl-C, once a late signal can no longer disturb the clean-up.
def end-interrupted [] {
    if $env.meets.clean_up { try { sleep 50ms } }
    if $nu.is-interactive { error make --unspanned SIGINT }
    exit 130
}
