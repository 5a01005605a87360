# Rewrite an awk regex in Nushell's syntax.
def awk-regex [] {
    str replace -ar '\\.|\[\^?]?(\[:\w+:]|\\.|[^]])*]' {
        str replace -r '^\\([^\WBsSwWyafnrtvx])' '$1'
        | str replace -r '^\\y' '\b'
        | str replace -ar '(?<!^|\\)[&~\[](?!:\w+:])' '\$0'
        | str replace -ar '\[:(al...|upper|lower):]' '\p{$1}'
    }
    | str replace -ar '\G((?:\\.|[^\\()])*)\)' '$1\)'
    | str replace -ar '(\[.+?]|\\?.)\+.+?[?*]\K(?=\1\+)' '.{0}' # Nushell misreads x+y?x+
}
