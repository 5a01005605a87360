# The paths that a shell pattern matches, sorted.
def glob-paths [pattern] {
    $pattern | split row / | reduce -f [''] {|part dirs|
        let regex = $"\(?s)^($part | glob-regex)$"
        $dirs | each {|dir|
            if $part !~ '[*?\[\\]' { [$part] } else {
                try { ls -s --all=($part =~ '^\.') $"($dir)." | get name | where $it =~ $regex }
            } | each { $"($dir)($in)/" }
        } | flatten
    } | str substring ..-2 | where (try { $it | path exists -n }) | sort
}
