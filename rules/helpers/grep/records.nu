# Split a text at the character that ends each record, and keep every other byte.
def records [terminator: string]: any -> list<string> {
    let parts = $in | into binary | decode utf-8 | split row $terminator
    if ($parts | last) == "" { $parts | drop } else { $parts }
}
