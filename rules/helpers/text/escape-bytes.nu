# Read bytes as text, in a way that `restore-bytes` can undo.
def escape-bytes [] {
    into binary | collect {|data| try { $data | into string } catch { $data | url encode | decode-escaping } }
}
