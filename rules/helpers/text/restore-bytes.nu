# Give back the bytes that `escape-bytes` kept in a text.
def restore-bytes [] {
    into binary | url encode | str replace --all --regex '%F4%8F%8([89A-F])%8(.)' '%$1$2' | url decode --binary
}
