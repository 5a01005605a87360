# The code of a text's first character, or 0.
def code-point []: string -> int {
    let bytes = $in | split chars | get 0? | default "\u{0}" | into binary | chunks 1 | each { into int }
    let lead = if $bytes.0 < 128 { $bytes.0 } else { $bytes.0 mod (128 bit-shr ($bytes | length)) }
    $bytes | skip | reduce --fold $lead {|byte, code| $code * 64 + $byte mod 64 }
}
