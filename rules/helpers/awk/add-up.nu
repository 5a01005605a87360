# The sum of some numbers. For none it is null, as awk's variable would stay unset.
def add-up []: list<number> -> any {
    let numbers = $in
    if ($numbers | is-not-empty) { $numbers | math sum }
}
