# Put a NUL at each place where bash would split the text at the characters of IFS.
def mark-cuts [ifs: string]: string -> string {
    let text = $in
    $"x($text)x" | split-fields $ifs | str join (char nul) | str substring 1..-2
}
