# Read the lines of one file after another.
def read-lines [...files, --quiet] {
    $files | readable --quiet=$quiet | each --flatten {|file| open --raw $file | lines }
}
