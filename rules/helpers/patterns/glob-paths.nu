# The paths that a shell pattern matches, sorted and spelled as in bash.
def glob-paths [pattern] {
    $pattern | split row / | reduce -f [''] {|part dirs|
        let glob = $"./($part)" | str replace -a '[^' '[!' | str replace -ar '\\(.)' '[$1]' | str replace -ar '\*+' '*' | into glob
        $dirs | each {|dir|
            try {
                cd -P (pwd | path join $dir)
                if $part in ['' . ..] { [$part] } else { ls -D $glob | get name | path basename | compact -e }
            } | each { $"($dir)($in)/" }
        } | flatten
    } | str substring ..-2 | str replace -ar '\\u\{(1?\h|7f|[89]\h)\}' {|hex| char -u $hex } | sort
}
