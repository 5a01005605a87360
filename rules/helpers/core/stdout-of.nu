# Give what a program prints, even if it fails, as $(...) does.
def stdout-of [program: closure]: any -> string {
    do $program | into binary | bytes at 0.. | chomp
}
