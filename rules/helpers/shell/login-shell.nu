# The caller's SHELL, or else the user's login shell, which bash puts there.
def login-shell []: nothing -> string {
    $env.SHELL? | default { try { ^getent passwd (whoami) | split row ":" | last | str trim } catch { "/bin/sh" } }
}
