# Label the lines that are not empty, as nl does. Its \: lines start sections, and only a body is numbered.
def number-lines [label: closure, --all, --start: int = 1, --step: int = 1]: list<string> -> list<string> {
    generate {|line, state = {number: 0, body: true}|
        if $line =~ '^(\\:){1,3}$' {
            {out: "", next: {number: 0, body: ($line == '\:\:')}}
        } else if $state.body and ($all or $line != "") {
            {out: ((do $label ($start + $state.number * $step)) + $line), next: {number: ($state.number + 1), body: true}}
        } else {
            {out: ((do $label 0 | str replace --all --regex '(?s).' " ") + $line), next: $state}
        }
    }
}
