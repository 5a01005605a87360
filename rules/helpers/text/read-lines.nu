# Read the lines of one file after another.
def read-lines [...files, --quiet, --exact] {
    $files | readable --quiet=$quiet | each --flatten {|file| if $exact { open --raw $file | escaped-lines } else { open --raw $file | lines } }
}
