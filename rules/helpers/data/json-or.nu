# Give the fallback in place of null or false, as jq's // does.
def json-or [fallback] {
    let value = $in
    if $value in [null false] { $fallback } else { $value }
}
