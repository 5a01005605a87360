# Read bytes as text, with a private character for each byte that is not UTF-8. `restore-bytes` undoes it.
def escape-bytes [] {
    into binary | collect {|data|
        try { $data | into string } catch {
            $data | url encode | str replace --all --regex '((?:%[89A-F].)+)' {|run|
                try { $run | url decode } catch { $run | str replace --all --regex '%(.)(.)' '%F4%8F%8$1%8$2' }
            } | url decode
        }
    }
}
