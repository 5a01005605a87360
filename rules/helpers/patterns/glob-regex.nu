# Rewrite a shell pattern as a regex.
def glob-regex [] {
    str replace -ar '(?s)\[([!^]?+)(]?+(?:\[:\w+:]|\\.|[^]])*)]|\\?(.)' {|negated set char|
        match $in {
            '*' => '.*'
            '?' => '.'
            _ if $set == null => ($char | str escape-regex)
            _ => $"[(if $negated != '' { '^' })($set)]"
        }
    }
}
