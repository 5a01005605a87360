# Split text as bash does at the characters of IFS; with a count, into that many fields, as `read` does.
def split-fields [ifs: string, count?: int, --escapes]: string -> list<string> {
    let text = $in
    let plain = if $escapes { '(?<!\\)' } else { '' }
    let class = {|characters| $"\(?:($plain)[\\x00($characters | str escape-regex)]\)" }
    let blank = do $class ($ifs | str replace --all --regex '[^ \t\n]' '')
    let other = do $class ($ifs | str replace --all --regex '[ \t\n]' '')
    let separator = $"($blank)*($other)($blank)*|($blank)+"
    let trimmed = $text | str replace --all --regex $"^($blank)+|($blank)+$" ''
    let all = $trimmed | split row --regex $separator
    mut fields = if ($all | last) == "" { $all | drop } else { $all }
    if $count != null {
        if ($fields | length) > $count { $fields = $trimmed | split row --regex --number $count $separator }
        $fields = $fields | append (1..$count | each { "" }) | first $count
    }
    if $escapes { $fields | str replace --all --regex '(?s)\\(.?)' '$1' } else { $fields }
}
