# The options among the arguments, as `getopts` reads them. The rest of a group such as -abc starts with a NUL.
def getopts [letters: string, --silent, --numbered]: list<string> -> table {
    let all = $in
    generate {|args|
        let word = $args | first 1 | parse --regex '(?s)^(?!--$)[-\x00](?<letter>.)(?<rest>.*)' | get 0?
        if $word == null { return {} }
        let takes_value = $"($word.letter):" in $letters
        let next = [$word.rest] | compact --empty | each { if $takes_value { } else { $"\u{0}($in)" } } | append ($args | skip)
        mut option = {letter: $word.letter, value: (if $takes_value { $next.0? } else { "" })}
        if $word.letter == ":" or $word.letter not-in $letters or $option.value == null {
            if $silent {
                $option = {letter: (if $takes_value { ":" } else { "?" }), value: $word.letter}
            } else {
                print --stderr $"-($word.letter): unknown option, or its value is missing"
                $option = {letter: "?", value: ""}
            }
        }
        let next = $next | skip ($takes_value | into int)
        if $numbered { $option.index = ($all | length) - ($next | length) + 1 }
        {out: $option, next: $next}
    } $all
}
