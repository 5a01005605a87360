# Rewrite a POSIX basic regex in Nushell's syntax, where ( ) { } | + ? are operators without a backslash.
def basic-regex [] {
    str replace -ar '(?m)\[\^?]?(\[:\w+:]|[^]])*]|\\.|[(){}|+?]|(?<=^\^?|\\[(|]\^?)\*|(?<!^|\\[(|])\^|\$(?!$|\\[)|])' {
        str replace -ar '^.$|^\\[^.*^$\[\\<>1-9bBsSwWnt]|(?<!^\\?)[\\&~\[](?!:\w)' '\$0'
        | str replace -r '^\\\\(.)' '$1'
        | str replace -ar '\[:(al...|upper|lower):]' '\p{$1}'
    }
}
