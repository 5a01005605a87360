# Keep Nushell from expanding "~" and "...", and from resolving ".." before links. /dev/fd/none fails in any use.
def exact-path [path] {
    try { $path | str replace -r '^~' './~' | str replace -r '^(.*/)?\.\.?(?=/|$)' { $"($in)/" | path expand --strict } }
    | if $in == null or $path =~ '^$|(^|/)\.{3,}(/|$)' { "/dev/fd/none" } else {}
}
