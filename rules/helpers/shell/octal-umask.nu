# The permissions that new files do not get, as bash writes them: 0022.
def octal-umask []: nothing -> string {
    let bits = umask | str replace --all --regex '[rwx]' 0 | str replace --all '-' 1
    $bits | into int --radix 2 | format number --no-prefix | get octal | fill --width 4 --alignment right --character 0
}
