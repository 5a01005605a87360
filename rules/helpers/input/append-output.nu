# Some programs here add to /dev/stdout by name. If it is a file, have the script append too, and not write over them.
def append-output [] {
    if $nu.os-info.name == linux and ("/dev/stdout" | path expand | path type) == file {
        try { ^dd oflag=append conv=notrunc count=0 status=none; null }
    }
}
