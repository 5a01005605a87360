# Rewrite a shell pattern as a regex.
def glob-regex [] {
    str replace -ar '(?s)\[[!^]?+]?+(?:\[:\w+:]|\\.|[^]])*]|\\?(.)' {|char|
        match $in {
            '*' => '.*'
            '?' => '.'
            _ if $char != null => ($char | str escape-regex)
            $set => (
                $set
                | str replace -r '^\[!' '[^'
                | str replace -ar '(?<!^|\\)\[(?!:)' '\['
                | str replace -ar '\[:(al...|upper|lower):]' '\p{$1}'
            )
        }
    }
}
