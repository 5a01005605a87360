# Drop the quotes and backslashes that xargs understands.
def unquote-words []: list<string> -> list<string> {
    each { if $in =~ r#'^("[^"]*"|'[^']*'|\\.|[^"'])*$'# { $in } else { error make "unmatched quote" } }
    | str replace --all --regex r#'"([^"]*)"|'([^']*)'|\\(.)'# '$1$2$3'
}
