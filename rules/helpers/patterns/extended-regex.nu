# Rewrite a POSIX extended regex in Nushell's syntax.
def extended-regex [] {
    str replace -ar '\\.|\[\^?]?(\[:\w+:]|[^]])*]' {
        str replace -r '^\\([^\W1-9bBsSwWnt])' '$1'
        | str replace -ar '(?<!^\\?)[\\&~\[](?!:\w+:])' '\$0'
        | str replace -ar '\[:(al...|upper|lower):]' '\p{$1}'
    }
    | str replace -ar '(\[.+?]|\\?.)\+.+?[?*]\K(?=\1\+)' '.{0}' # Nushell misreads x+y?x+
}
