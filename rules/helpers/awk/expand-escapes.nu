# Expand backslash escapes, as awk does in a value that it is given.
def expand-escapes []: string -> string {
    str replace --all --regex '\\(?:([0-7]{1,3})|x(\h\h?)|(.))' {|octal hex other|
        if $other == null { return (char --integer ($octal | default $hex | into int --radix (if $hex == null { 8 } else { 16 }))) }
        {a: "\a", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\u{b}"} | get --optional $other | default $other
    }
}
