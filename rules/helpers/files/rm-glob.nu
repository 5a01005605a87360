# rm for wildcards in one folder. find also passes on the names that are not UTF-8, which Nushell cannot hold.
def rm-glob [options: string, folder: string, ...names: string] {
    let top = "." | path join $folder "."
    try { ^test -r $top } catch { pass-interrupt; return }
    ^find $top -maxdepth 1 ! -name ".*" "(" ...($names | each --flatten { [-o -name $in] } | skip) ")" -exec rm $options "{}" +
}
