# Expand the `~` that starts an argument, unless its metadata shows that it was typed in quotes.
def as-typed [typed: any, metadata: record]: any -> string {
    let word = $"($typed)"
    if $word !~ '^~(/|$)' or (view span $metadata.span.start $metadata.span.end) != $word { return $word }
    $env.HOME + ($word | str substring 1..)
}
