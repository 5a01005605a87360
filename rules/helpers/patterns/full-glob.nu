# The paths that a shell pattern matches, with character classes and bash's glob options.
def full-glob [pattern: string, --dotglob, --nocaseglob, --globstar]: nothing -> list<string> {
    let inside = {|dir hidden|
        try { cd --physical ($env.PWD | path join $dir); ls --short-names --all=($dotglob or $hidden) | insert path { $"($dir)($in.name)/" } }
    }
    let parts = $pattern | split row /
    mut found = ['']
    for step in ($parts | enumerate) {
        let part = $step.item
        let rest = $parts | skip ($step.index + 1)
        if $globstar and $part == '**' {
            mut level = $found | where (do $inside $it false) != null
            $found = if ($rest | is-empty) { $level | compact --empty | each { $in + / } } else { $level }
            while ($level | is-not-empty) {
                let entries = $level | each {|dir| do $inside $dir false } | flatten
                $level = $entries | where type == dir | get path
                $found ++= if $rest in [[] ['']] { $entries | get path } else { $level }
            }
        } else if $part in ['' . ..] {
            $found = $found | where (do $inside $it false) != null | each { $"($in)($part)/" }
        } else {
            let flags = if $nocaseglob and $part =~ '(?<!\\)[*?\[]' { 'is' } else { 's' }
            let regex = $"\(?($flags))^($part | glob-regex)$"
            $found = $found | each {|dir| do $inside $dir ($part starts-with .) } | flatten | where name =~ $regex | get path
        }
    }
    $found | str substring ..-2 | compact --empty | uniq | sort
}
