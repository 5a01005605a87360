# Show a part of each file, under its name if there are several, as head and tail do.
def file-by-file [files: list<string>, part: closure, --headers, --quiet] {
    let named = $headers or ($files | length) > 1
    $files
    | each {|file|
        let text = [$file] | readable --quiet=$quiet | each {|file| open --raw $file | do $part } | str join
        if ($file | path exists) { if $named { $"==> ($file) <==\n($text)" } else { $text } }
    }
    | str join "\n"
}
