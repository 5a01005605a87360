# Replace each folder by the files in it and below it, as grep -r does.
def files-under [--exclude: list<string> = [], --follow-symlinks]: list<string> -> list<string> {
    each --flatten {|path|
        let folder = $env.PWD | path join $path | path expand
        if $path == "" or ($folder | path type) != "dir" { return $path }
        cd $folder
        glob ** --no-dir --no-symlink=(not $follow_symlinks) --follow-symlinks=$follow_symlinks --exclude $exclude
        | path relative-to $env.PWD
        | each {|name| $path | path join $name }
    }
}
