# Join each line that ends in a backslash with the next, as `read` does without -r.
def join-continued []: list<string> -> list<string> {
    generate {|line, start = ""|
        if $line =~ '(^|[^\\])(\\\\)*\\$' { {next: ($start + ($line | str substring ..-2))} } else { {out: ($start + $line), next: ""} }
    }
}
