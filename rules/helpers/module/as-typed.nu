# Expand the `~` that starts an argument, unless its metadata shows that it was typed in quotes.
def as-typed [typed]: record -> string {
    let span = $in.span
    let word = $"($typed)"
    if $word =~ '^~(/|$)' and (view span $span.start $span.end) == $word { $env.HOME + ($word | str substring 1..) } else { $word }
}
