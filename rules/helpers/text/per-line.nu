# Change each line of a text, and drop the final newlines as $(...) does.
def per-line [change: closure]: string -> string {
    split row "\n" | each $change | str join "\n" | chomp
}
