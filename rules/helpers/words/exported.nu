# The arguments for `env` that set the variables which `$env` would confuse, as it ignores case.
def exported []: nothing -> list<string> {
    let all = $env.exports | transpose name value
    let removals = $all | where value == null | each { ["-u" $in.name] } | flatten
    $removals ++ ($all | compact value | each { $"($in.name)=($in.value)" })
}
