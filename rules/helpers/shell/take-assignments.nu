# Set the variables of a text that holds only `name=value` lines and comments, and tell whether it does.
def --env take-assignments [--exported: list<string>, --export-all]: string -> bool {
    let text = $in
    let assignment = r#'(?m)^(?<export>export )?(?<name>[A-Za-z_]\w*)=(?:"(?<double>(?:[^"$`\\\x{fffd}]|\\.)*)"|'(?<single>[^'\x{fffd}]*)'|(?<bare>[\w./:,@%+=-]*));?$'#
    if ($text | str replace --all --regex $assignment "") =~ '(?m)^[ \t]*[^#\s]' { return false }
    for row in ($text | parse --regex $assignment) {
        let value = [($row.double | default "" | str replace --all --regex '\\([$`"\\])' '$1') $row.single $row.bare] | compact | str join
        let is_exported = ($row.export | is-not-empty) or $row.name in ($env | compact | columns | append ($exported | default []))
        take-variable $row.name {"0": $value} --export=(if $export_all { true } else { $is_exported })
    }
    true
}
