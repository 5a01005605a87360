# Read as `read` does with these options, and tell whether the input was complete.
def read-with [options: list<string>, --from: int, --trim]: nothing -> record {
    mut given = {}
    mut rest = $options
    while $rest != [] {
        let word = $rest.0 | parse --regex '(?s)^-(?<switches>[res]*)(?:(?<letter>[dnNpt])(?<value>.*))?$' | get 0?
        if $word == null { error make {msg: $"read: ($rest.0) is not translated"} }
        let is_apart = $word.letter != null and $word.value == ""
        for switch in ($word.switches | split chars) { $given = $given | upsert $switch true }
        if $word.letter != null { $given = $given | upsert $word.letter (if $is_apart { $rest.1 } else { $word.value }) }
        $rest = $rest | skip (if $is_apart { 2 } else { 1 })
    }
    let delimiter = if "N" in $given { "" } else { $given.d? | default "\n" } | split chars | get 0? | default (char nul)
    let count = $given.N? | default $given.n? | each { into int }
    let timeout = $given.t? | each { ($in | into float) * 1sec }
    mut result = read-until $delimiter --from $from --count $count --prompt $given.p? --silent=("s" in $given) --timeout $timeout
    if "r" not-in $given { $result.text = $result.text | drop-backslashes }
    if $trim { if "N" not-in $given { $result.text = $result.text | str trim } }
    $result
}
