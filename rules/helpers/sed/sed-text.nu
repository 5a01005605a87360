# Resolve backslashes as sed does in the text of a, i and c. With --first, also drop what it skips at the start.
def sed-text [--first]: string -> string {
    str replace --regex (if $first { '^[ \t]*\\?' } else { '^' }) ''
    | str replace --all --regex '(?s)\\(c.|[do]\d|x\h|.)' {|code|
        if ($code | str length --chars) > 1 { error make {msg: $'the escape \($code) is not translated'} }
        {a: "\a", f: "\f", n: "\n", r: "\r", t: "\t", v: "\u{b}"} | get --optional $code | default $code
    }
}
