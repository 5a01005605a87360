# Fail if the folder before a ".." is missing, as bash does. Nushell's `cd` would drop both from the path.
def climbable [path: string] {
    let below = $path | str replace --regex '(?s)/\.\.(/.*)?$' /
    if not ($env.PWD | path join $below | path exists) { error make $"cannot enter ($below)" }
    $path
}
