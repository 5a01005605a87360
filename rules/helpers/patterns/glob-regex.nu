# Rewrite a shell pattern as a regex.
def glob-regex []: string -> string {
    str replace --all --regex '(?s)\[[!^]?+]?+(?:\[:\w+:]|\\.|[^]])*]|\\?(.)' {|char|
        match $in {
            '*' => '.*'
            '?' => '.'
            _ if $char != null => ($char | str escape-regex)
            $set => (
                $set
                | str replace --regex '^\[!' '[^'
                | str replace --all --regex '(?<!^|\\)\[(?!:)' '\['
                | str replace --all --regex '\[:(al...|upper|lower):]' '\p{$1}'
            )
        }
    }
}
