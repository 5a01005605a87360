# Take each backslash as an escape, as `read` does without -r.
def drop-backslashes []: string -> string {
    str replace --all --regex '(?s)\\(.?)' '$1'
}
