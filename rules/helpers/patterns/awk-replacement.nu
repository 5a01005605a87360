# Rewrite awk's & in a replacement as Nushell's ${0}.
def awk-replacement [] {
    str replace -ar '\\\\\\[&\\]|\\\\(?=&)|\\&|[&$]' {
        match $in {
            '&' => '${0}'
            '$' => '$$'
            $escape => ($escape | str substring (($escape | str length) // 2)..)
        }
    }
}
