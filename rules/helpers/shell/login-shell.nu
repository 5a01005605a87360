# The caller's SHELL, or else the user's login shell, which bash puts there.
def login-shell []: nothing -> string {
    $env.SHELL? | default {
        try { (open --raw /etc/passwd | lines | where $it starts-with $"(whoami):").0 | split row ":" | last } catch { "/bin/sh" }
    }
}
