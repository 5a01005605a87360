# Like `url decode`, with a private character for each byte that is not UTF-8.
def decode-escaping [] {
    str replace --all --regex '((?:%[89A-F].)+)' {|run|
        try { $run | url decode } catch { $run | str replace --all --regex '%(.)(.)' '%F4%8F%8$1%8$2' }
    } | url decode
}
