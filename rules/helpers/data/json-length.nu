# Measure a value as jq's length does.
def json-length []: any -> number {
    let value = $in
    match ($value | describe --detailed).type {
        string => ($value | str length --chars)
        record => ($value | columns | length)
        int | float => ($value | math abs)
        _ => ($value | length)
    }
}
