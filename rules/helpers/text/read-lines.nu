# Read the lines of one file after another.
def read-lines [...files, --quiet, --exact] {
    $files | readable --quiet=$quiet | each --flatten {|file| if $exact { open --raw (exact-path $file) | escaped-lines } else { open --raw (exact-path $file) | lines } }
}
