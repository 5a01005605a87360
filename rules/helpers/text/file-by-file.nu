# Show a part of each file, under its name if there are several, as head and tail do.
def file-by-file [files: list<string>, part: closure, --headers, --quiet]: any -> binary {
    let named = $headers or ($files | length) > 1
    $files
    | each {|file|
        let data = [$file] | readable --quiet=$quiet --dots | each {|file| open --raw (exact-path $file) | do $part }
        if (exact-path $file | path exists) { [(if $named { $"==> ($file) <==\n" } else { "" }) ...$data] | join-data }
    }
    | bytes collect (if $named { 0x[0a] } else { 0x[] })
}
