# Read files and join their contents, as cat does.
def read-files [...files, --quiet] {
    $files | readable --quiet=$quiet | each {|file| open --raw (exact-path $file) } | join-data
}
