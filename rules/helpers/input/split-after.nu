# Split text after each delimiter.
def split-after [delimiter: string, --keep]: string -> list<string> {
    let parts = $in | split row $delimiter
    let whole = $parts | drop | each {|part| if $keep { $part + $delimiter } else { $part } }
    $whole ++ ($parts | last 1 | compact --empty)
}
