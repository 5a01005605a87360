# Write an int as printf's %u does, which adds 2 ** 64 to a negative one.
def unsigned []: int -> string {
    let number = $in
    if $number >= 0 { return $"($number)" }
    $"(($number + 446744073709551616) // 10 ** 18 + 18)(($number mod 10 ** 18 + 446744073709551616) mod 10 ** 18 | zero-pad 18)"
}
