# Ranges of fields, counted from 1. As with cut, a line without the separator stays whole.
def cut-fields [separator: string, ...ranges: range, --join: string]: string -> string {
    let fields = $in | split row $separator | prepend ""
    if ($fields | length) == 2 { return $fields.1 }
    $ranges | each {|range| $fields | slice $range } | flatten | str join ($join | default $separator)
}
