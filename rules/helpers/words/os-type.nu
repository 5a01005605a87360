# The name that bash has for this system in $OSTYPE.
def os-type []: nothing -> string {
    match $nu.os-info.name { "linux" => "linux-gnu", "macos" => "darwin", "windows" => "msys", $name => $name }
}
