# A key that orders versions as `sort -V` does: ~ first, then numbers by value, letters and the rest.
def version-order []: string -> list {
    let name = $in
    let rank = match $name { "" => 0, "." => 1, ".." => 2, _ if $name starts-with "." => 3, _ => 4 }
    [($name | str replace --regex '(\.[A-Za-z~][A-Za-z0-9~]*)+$' '') $name]
    | str replace --all --regex '([^0-9]*)([0-9]*)' {|text, digits|
        ($text | str replace --all --regex '[^A-Za-z~]' '}$0' | str replace --all "~" "!") + "#" + ($digits | zero-pad 64)
    }
    | each { $in + "#" + ("" | zero-pad 64) + "#" }
    | prepend $rank
}
