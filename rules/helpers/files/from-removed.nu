# A relative path as it reads from the folder that `leave-removed` has left, if any.
def from-removed [path: string] {
    if $env.PWD =~ '^/(dev|proc/\d+)/fd$' { $env.removed.0 | path join $path } else { $path }
}
