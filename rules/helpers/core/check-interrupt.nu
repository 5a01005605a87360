# Stop here if Ctrl-C has cut a stream short. On a busy machine Nushell learns of that a moment late.
def check-interrupt [] {
    try { sleep 10ms } catch { pass-interrupt }
}
