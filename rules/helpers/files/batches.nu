# Group words into command lines of about 128 kB at most, which the system accepts.
def batches []: list<string> -> list {
    let words = $in
    let count = ($words | str join " " | str length) // 128_000 + 1
    $words | chunks (($words | length) // $count + 1)
}
