# Keep the files that do not look binary, as grep does when it prints lines.
def text-files []: list<string> -> list<string> {
    where {|file| (open --raw (exact-path $file) | into binary | first 32768 | bytes index-of 0x[00]) < 0 }
}
