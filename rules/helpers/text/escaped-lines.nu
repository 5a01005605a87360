# Like lines, but carriage returns stay, and so do bytes that are not UTF-8, for `restore-bytes`.
def escaped-lines [] {
    into binary | each { url encode | str replace --all "%0A" "\n" } | str join | lines
    | each {|line| try { $line | url decode } catch { $line | decode-escaping } }
}
