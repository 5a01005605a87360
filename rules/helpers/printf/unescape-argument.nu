# Expand backslash escapes as printf's %b does, for which \33 is octal too.
def unescape-argument []: string -> string {
    str replace --all --regex '(?<!\\)((?:\\\\)*\\)(?=[1-7])' '${1}0' | unescape
}
