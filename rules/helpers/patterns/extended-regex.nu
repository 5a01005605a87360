# Rewrite a POSIX extended regex in Nushell's syntax.
def extended-regex []: string -> string {
    str replace --all --regex '\\.|\[\^?]?(\[:\w+:]|[^]])*]' {
        str replace --regex '^\\([^\W1-9bBsSwWnt])' '$1'
        | str replace --all --regex '(?<!^\\?)[\\&~\[](?!:\w+:])' '\$0'
        | str replace --all --regex '\[:(al...|upper|lower):]' '\p{$1}'
    }
    | str replace --all --regex '(\[.+?]|\\?.)\+.+?[?*]\K(?=\1\+)' '.{0}' # Nushell misreads x+y?x+
}
