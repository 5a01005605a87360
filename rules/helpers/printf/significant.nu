# Write a number with at most so many significant digits, as printf's %g does.
def significant [digits: int]: number -> string {
    let number = $in
    let long = $number | scientific ($digits - 1)
    let power = $long | split row e | last | into int
    if $power < -4 or $power >= $digits { $long } else { $number | into string --decimals ($digits - 1 - $power) }
    | str replace --regex '(?:\.|(\.\d*?[1-9]))0*(?=e|$)' '$1'
}
