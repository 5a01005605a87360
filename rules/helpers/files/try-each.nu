# Run an action on every item, even after one fails, and then raise the first failure.
def try-each [action] {
    let failures = each {|item| try { do $action $item; null } catch {|error| $error } } | collect
    if $failures != [] { $failures.0.raw }
}
