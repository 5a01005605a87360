# Whether loaded code has defined a function of this name.
def is-loaded [name: string]: nothing -> bool {
    $"\n($name) \() " in $"\n($env.loaded?.definitions?)"
}
