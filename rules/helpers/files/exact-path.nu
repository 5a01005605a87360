# Keep Nushell from expanding "~" and "...", and from resolving ".." before links. /dev/fd/none fails in any use.
def exact-path [path: string] {
    try { $path | str replace --regex '^~' './~' | str replace --regex '^(.*/)?\.\.?(?=/|$)' { $"($in)/" | path expand --strict } }
    | if $in == null or $path =~ '^$|(^|/)\.{3,}(/|$)' { "/dev/fd/none" } else {}
}
