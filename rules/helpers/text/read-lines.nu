# Read the lines of one file after another.
def read-lines [...files] {
    $files | readable | each --flatten {|file| open --raw $file | lines }
}
