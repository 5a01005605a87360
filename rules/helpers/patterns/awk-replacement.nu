# Rewrite awk's & in a replacement as Nushell's ${0}.
def awk-replacement []: string -> string {
    str replace --all --regex '\\\\\\[&\\]|\\\\(?=&)|\\&|[&$]' {
        match $in {
            '&' => '${0}'
            '$' => '$$'
            $escape => ($escape | str substring (($escape | str length) // 2)..)
        }
    }
}
