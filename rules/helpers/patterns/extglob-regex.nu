# Rewrite a shell pattern that may have groups, such as @(a|b), as a regex.
def extglob-regex []: string -> string {
    str replace --all --regex '(?s)([?*+@!])\((((?:[^()]|\(\g<3>\))*))\)|(?:\\.|(?![?*+@!]\().)+|.' {|kind body|
        if $kind == null { return ($in | glob-regex) }
        let options = $body | split row --regex '\|(?=((?:[^()]|\(\g<1>\))*)$)' | each { extglob-regex } | str join '|'
        if $kind == '!' { $'(char lp)?!(char lp)($options))$).*' } else { $"\(?:($options)\)($kind | str trim --char @)" }
    }
}
