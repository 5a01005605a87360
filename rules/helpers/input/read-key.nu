# Read one character from a terminal that does not wait for Enter, or "" if none comes.
def read-key [--tty] {
    mut bytes = 0x[]
    loop {
        $bytes ++= if $tty { ^dd if=/dev/tty bs=1 count=1 e> /dev/null | into binary } else { ^dd bs=1 count=1 e> /dev/null | into binary }
        let key = $bytes | decode utf-8
        if $key != "\u{fffd}" or ($bytes | bytes length) == 4 { return $key }
    }
}
