# Read the lines of one file after another.
def read-lines [...files: string, --quiet, --dots, --exact]: any -> list<string> {
    $files
    | readable --quiet=$quiet --dots=$dots
    | each --flatten {|file|
        if $exact {
            open --raw (if $dots { exact-path $file } else { $file }) | escaped-lines
        } else {
            open --raw (if $dots { exact-path $file } else { $file }) | lines
        }
    }
}
