# A key that orders month names, as `sort -M` does.
def month-order []: string -> int {
    let month = $in | str trim --left | str substring 0..2 | str uppercase
    ",JAN,FEB,MAR,APR,MAY,JUN,JUL,AUG,SEP,OCT,NOV,DEC," | str index-of $",($month),"
}
