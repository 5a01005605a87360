# Like mv. Nushell's mv accepts "." as a source, and only prints some of its failures.
def move-to [source, target] {
    if $source !~ '(^|/)\.\.?/*$' { mv (exact-path $source) (exact-path $target) }
    if ($source | path exists --no-symlink) { error make $"cannot move ($source)" }
}
