# Create or empty a file before its writer can fail. A named pipe would take that for the end of its input.
def open-output [path: string, --append] {
    if ($path | path expand | path type) != "pipe" { "" | save --force --append=$append $path }
}
