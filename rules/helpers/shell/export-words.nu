# Set an environment variable for each word of the form name=value.
def --env export-words [...words: string] {
    $words | parse --regex '(?s)^(?<name>[A-Za-z_]\w*)=(?<value>.*)' | each { values } | into record | load-env
    if ($env.PATH | describe) == "string" { $env.PATH = $env.PATH | split row (char esep) }
}
