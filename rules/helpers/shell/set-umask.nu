# Set the permissions of new files from a mask such as 022.
def set-umask [mask: string] {
    if $mask !~ '^0*[0-7]{1,3}$' { error make --unspanned {msg: $"umask: ($mask): not an octal mask"} }
    let left = $mask | fill --width 3 --alignment right --character 0 | split chars | last 3
    umask ($left | each {|digit| [rwx rw- r-x r-- '-wx' '-w-' '--x' '---'] | get ($digit | into int) } | str join) | ignore
}
