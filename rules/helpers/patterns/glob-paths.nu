# The paths that a shell pattern matches, sorted and spelled as in bash. `ls` escapes control characters.
def glob-paths [pattern: string]: nothing -> list<string> {
    $pattern | split row / | reduce --fold [""] {|part, folders|
        let glob = $part | str replace --all '[^' '[!' | str replace --all --regex '\\(.)' '[$1]' | str replace --all --regex '\*+' '*'
        $folders | each {|folder|
            try {
                cd --physical ($env.PWD | path join $folder)
                if $part in ["" . ..] { [$part] } else { (ls --directory $"./($glob)").name | path basename | compact --empty }
            } | each { $"($folder)($in)/" }
        } | flatten
    } | str substring ..-2 | str replace --all --regex '\\u\{(1?\h|7f|[89]\h)\}' {|hex| char --unicode $hex } | sort
}
