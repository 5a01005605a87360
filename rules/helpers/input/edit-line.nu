# Add a key to a line, or erase as the terminal does at Backspace, Ctrl-W and Ctrl-U.
def edit-line [line: string, key: string]: nothing -> string {
    match $key {
        "\u{7f}" | "\b" => ($line | str replace --regex '.$' "")
        "\u{17}" => ($line | str replace --regex '\S*\s*$' "")
        "\u{15}" => ""
        "\u{4}" => $line
        _ => ($line + $key)
    }
}
