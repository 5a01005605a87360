# Read files and join their contents, as cat does.
def read-files [...files: string, --quiet, --dots]: any -> binary {
    $files
    | readable --quiet=$quiet --dots=$dots
    | each {|file| open --raw (if $dots { exact-path $file } else { $file }) | into binary }
    | bytes collect
}
