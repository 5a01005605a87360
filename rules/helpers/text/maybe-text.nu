# Turn bytes into text if they are valid UTF-8.
def maybe-text [] {
    let data = $in
    try { $data | into string } catch { $data }
}
