# The angle of the point (x, y), in radians.
def atan2 [y: number, x: number]: nothing -> float {
    let half_turn = (-1 | math arccos) * (if $y < 0 { -1 } else { 1 })
    if $x == 0 { if $y == 0 { 0.0 } else { $half_turn / 2 } } else { ($y / $x | math arctan) + (if $x < 0 { $half_turn } else { 0 }) }
}
