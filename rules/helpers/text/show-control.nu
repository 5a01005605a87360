# Show control characters as ^A and bytes beyond ASCII as M-a, as `cat -v` does.
def show-control []: any -> string {
    into binary
    | chunks 1
    | each {|byte|
        let code = $byte | into int
        let low = $code mod 128
        let shown = if $code in [9 10] or $low in 32..126 { char --integer $low } else { "^" + (char --integer ($low bit-xor 64)) }
        if $code < 128 { $shown } else { "M-" + $shown }
    }
    | str join
}
