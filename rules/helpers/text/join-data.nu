# Join pieces into one text, or into a binary if some are not text.
def join-data [] {
    if "binary" in ($in | each { describe }) { $in | each { into binary } | bytes collect } else { $in | str join }
}
