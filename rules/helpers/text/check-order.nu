# Whether all of the lists are sorted. It reports one that is not.
def check-order []: list -> bool {
    all { $in == ($in | sort) } | $in or (print --stderr "input is not in sorted order"; false)
}
