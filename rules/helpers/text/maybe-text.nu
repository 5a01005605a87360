# Turn bytes into text if they are valid UTF-8.
def maybe-text [] {
    let data = $in
    let text = $data | decode utf-8
    if ($text | into binary) == $data { $text } else { $data }
}
