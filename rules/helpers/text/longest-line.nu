# The width of the widest line on a terminal, as `wc -L` gives it.
def longest-line []: string -> int {
    split row --regex '[\n\r\f]'
    | each {
        split row "\t"
        | each { str replace --all --regex '\p{Cc}' '' | str stats | get unicode-width }
        | reduce {|width, column| ($column // 8 + 1) * 8 + $width }
    }
    | append 0
    | math max
}
