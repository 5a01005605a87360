# Put lists side by side, with empty cells where one is shorter, as paste does.
def side-by-side [...columns: list<string>]: any -> list {
    0..<($columns | each { length } | math max)
    | each {|row| $columns | each { get --optional $row | default "" } }
}
