# Read files and join their contents, as cat does.
def read-files [...files] {
    $files | readable | each {|file| open --raw $file } | join-data
}
