# The paths that a shell pattern matches under bash's glob options, sorted.
def shopt-glob [pattern, --dotglob, --nocaseglob, --globstar] {
    let entries = {|dir hidden| try { ls --short-names --all=($dotglob or $hidden) $"($dir)." } catch { [] } }
    let parts = $pattern | split row /
    mut found = ['']
    for step in ($parts | enumerate) {
        let part = $step.item
        if $globstar and $part == '**' {
            let is_last = $step.index + 1 == ($parts | length)
            mut level = $found | where (try { $"($it)." | path exists })
            $found = if $is_last { $level | compact --empty | each { $in + / } } else { $level }
            while ($level | is-not-empty) {
                let inside = $level | each {|dir| do $entries $dir false | update name { $"($dir)($in)/" } } | flatten
                $level = $inside | where type == dir | get name
                $found ++= if $is_last or ($parts | skip ($step.index + 1)) == [''] { $inside | get name } else { $level }
            }
            continue
        }
        let regex = $"\(?s(if $nocaseglob { 'i' }))^($part | glob-regex)$"
        $found = $found | each {|dir|
            if $part !~ '[*?\[\\]' { [$part] } else {
                do $entries $dir ($part starts-with .) | get name | where $it =~ $regex
            } | each { $"($dir)($in)/" }
        } | flatten
    }
    $found | str substring ..-2 | where $it != '' and (try { $it | path exists --no-symlink } catch { false }) | uniq | sort
}
