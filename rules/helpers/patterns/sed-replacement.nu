# Rewrite sed's & and \1 in a replacement as Nushell's ${0} and ${1}.
def sed-replacement []: string -> string {
    str replace --all --regex '(?s)\\(\d)|\\(.)|[&$]' {|group escaped|
        match $in {
            '&' => '${0}'
            '$' | '\$' => '$$'
            '\n' => "\n"
            '\t' => "\t"
            _ => ($escaped | default $'${($group)}')
        }
    }
}
