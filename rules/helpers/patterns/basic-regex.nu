# Rewrite a POSIX basic regex in Nushell's syntax, where ( ) { } | + ? are operators without a backslash.
def basic-regex []: string -> string {
    str replace --all --regex '(?m)\[\^?]?(\[:\w+:]|[^]])*]|\\.|[(){}|+?]|(?<=^\^?|\\[(|]\^?)\*|(?<!^|\\[(|])\^|\$(?!$|\\[)|])' {
        str replace --all --regex '^.$|^\\[^.*^$\[\\<>1-9bBsSwWnt]|(?<!^\\?)[\\&~\[](?!:\w)' '\$0'
        | str replace --regex '^\\\\(.)' '$1'
        | str replace --all --regex '\[:(al...|upper|lower):]' '\p{$1}'
    }
}
