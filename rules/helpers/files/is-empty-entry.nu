# Whether a row of `walk` is an empty file or an empty folder.
def is-empty-entry []: record -> bool {
    let entry = $in
    match $entry.type {
        "file" => ((ls (exact-path $entry.path)).0.size == 0b)
        "dir" => (try { ls --all (exact-path $entry.path) | is-empty } catch { false })
        _ => false
    }
}
