# The path that `command -v` gives, as a list: a program in PATH, or else a file there that cannot be run.
def find-program [name: string]: any -> list<string> {
    which $"^($name)" | get path | default --empty {
        $env.PATH | each { path join $name } | where ($it | path expand | path type) == "file" | first 1
    }
}
