# Expand backslash escapes as printf does in its format.
def unescape-format []: string -> string {
    str replace --all --regex '\\(.)' {|char|
        if $char =~ '[0-7]' { '\0' + $char } else if $char == "c" { '\\c' } else if $char in `"'?` { $char } else { '\' + $char }
    }
    | unescape
}
