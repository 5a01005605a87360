# Number the lines that are not empty, as `cat -b` does.
def number-filled []: string -> string {
    raw-lines
    | generate {|line, number = 1|
        if $line == "\n" { return {out: $line, next: $number} }
        {out: $"($number | fill --alignment right --width 6)\t($line)", next: ($number + 1)}
    }
    | str join
}
