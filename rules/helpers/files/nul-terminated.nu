# End each name with a NUL character, as -print0 does.
def nul-terminated [] {
    each { $in + (char nul) } | str join
}
