# Quote text for a shell, as printf's %q does.
def backslash-quote []: string -> string {
    let text = $in
    if $text == "" { return "''" }
    if $text !~ '\p{Cc}' { return ($text | str replace --all --regex '[ !"$&\x27()*,;<>?\[\\\]^`{|}]|^[#~]|(?<=[:=])~' '\$0') }
    let named = {"\a": a, "\b": b, "\t": t, "\n": n, "\u{b}": v, "\f": f, "\r": r, "\e": E, "'": "'", \: \}
    let body = $text | str replace --all --regex '([\p{Cc}\x27\\])' {|char|
        '\' + ($named | get --optional $char | default { $char | into binary | into int | format number --no-prefix | get octal | zero-pad 3 })
    }
    "$'" + $body + "'"
}
