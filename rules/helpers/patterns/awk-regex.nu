# Rewrite an awk regex in Nushell's syntax.
def awk-regex []: string -> string {
    str replace --all --regex '\\.|\[\^?]?(\[:\w+:]|\\.|[^]])*]' {
        str replace --regex '^\\([^\WBsSwWyafnrtvx])' '$1'
        | str replace --regex '^\\y' '\b'
        | str replace --all --regex '(?<!^|\\)[&~\[](?!:\w+:])' '\$0'
        | str replace --all --regex '\[:(al...|upper|lower):]' '\p{$1}'
    }
    | str replace --all --regex '\G((?:\\.|[^\\()])*)\)' '$1\)'
    | str replace --all --regex '(\[.+?]|\\?.)\+.+?[?*]\K(?=\1\+)' '.{0}' # Nushell misreads x+y?x+
}
