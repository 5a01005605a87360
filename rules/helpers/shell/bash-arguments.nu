# Give the arguments that make bash run some code, with the script's variables and what earlier code has defined.
def bash-arguments [code: string, ...args: string, --setup: string, --ending: string]: nothing -> list<string> {
    let quoted = { into string | str replace --all "'" "'\\''" | $"'($in)'" }
    let elements = { where $it.item != null | each {|it| $"[($it.index | do $quoted)]=($it.item | do $quoted)" } | str join " " }
    let variables = $env.vars? | default {} | items {|name, value|
        match ($value | describe | str substring 0..3) {
            _ if $value == null or $name !~ '^\w+$' => ""
            "list" => $"($name)=\(($value | enumerate | do $elements))"
            "reco" => $"declare -A ($name)=\(($value | transpose index item | do $elements))"
            _ => $"($name)=($value | do $quoted)"
        }
    }
    let file = mktemp --tmpdir
    mut lines = [$"command -p rm -f ($file | do $quoted)" $env.loaded?.definitions? ...$variables $"__code=($code | do $quoted)"]
    if $env.exports? != null {
        $lines ++= $env.exports | items {|name, value| if $value == null { $"unset ($name)" } else { $"export ($name)=($value | do $quoted)" } }
    }
    if $setup != null { $lines ++= [$setup] }
    $lines | append ($ending | default 'eval "$__code"') | compact | str join "\n" | save --raw --force $file
    ["-c" $". ($file | do $quoted)" ($env.PROCESS_PATH? | default "bash") ...$args]
}
