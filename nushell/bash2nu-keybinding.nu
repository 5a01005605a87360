# Alt+N replaces the bash on the command line with Nushell, and runs neither. It needs the bash2nu plugin.

# Translate bash for this shell, where Ctrl-C must end only the command line.
def translate-bash-line []: string -> record {
    let bash = $in
    let result = $bash | from bash --idiomatic --structured --full
    if $result.code == null or $bash =~ '\bexit\b.*\b130\b' { return $result }
    $result | update code { str replace --all "exit 130" "error make --unspanned SIGINT" }
}

# A line for each diagnostic, and one for all the assumptions.
def describe-bash-diagnostics []: table -> list<string> {
    let diagnostics = $in
    let assumed = $diagnostics | get rule | parse "assume/{name}" | get name
    $diagnostics
    | where rule not-starts-with assume/
    | format pattern "{severity}: {message}"
    | append (if ($assumed | is-not-empty) { $"assumes: ($assumed | str join ', ')" })
}

# Replace the bash on the command line with its idiomatic, structured translation.
def "commandline from-bash" [] {
    let bash = commandline
    mut result = $bash | translate-bash-line

    # A script exits with the status of its last command, and that would close this shell.
    if ($result.code | default "") =~ '\bexit(-with\b| [\d$(])' and $bash !~ '\bexit\b' {
        $result = $"($bash)\n:" | translate-bash-line
    }

    if ($result.diagnostics | is-not-empty) {
        # The prompt is drawn again over anything that is not well below it.
        for _ in ($bash | split row "\n") { print --stderr "" }
        $result.diagnostics | describe-bash-diagnostics | each { print --stderr } | ignore
    }
    if $result.code != null {
        # The prompt shows a final value by itself, and you may want to pipe it on.
        commandline edit --replace ($result.code | str trim | str replace --regex '\s*\| print$' '')
    }
}

$env.config.keybindings ++= [{
    name: bash2nu
    modifier: alt
    keycode: char_n
    mode: [emacs vi_insert vi_normal]
    event: {send: executehostcommand, cmd: "commandline from-bash"}
}]
