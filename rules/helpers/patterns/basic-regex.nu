# Rewrite a POSIX basic regex in Nushell's syntax.
def basic-regex [] {
    str replace -ar '(?m)\\([(){}|+?])|(\\.|\[\^?]?(?:\[:\w+:]|[^]])*])|([(){}|+?]|(?<=^\^?|\\[(|]\^?)\*|(?<!^|\\[(|])\^|\$(?!$|\\[)|]))' {|operator kept literal|
        $operator | default $kept | default $'\($literal)'
    }
    | extended-regex
}
