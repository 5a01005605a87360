# Whether printf takes a text for a number. It fails on any other, though it still prints.
def is-number [--whole]: string -> bool {
    let digits = if $whole { '0[0-7]*|[1-9]\d*' } else { '(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?' }
    $in =~ ('^(\s*[-+]?(0[xX]\h+|' + $digits + ')|[\x22\x27].*|)$')
}
