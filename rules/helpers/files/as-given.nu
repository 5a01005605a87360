# The arguments as they were given. Nushell expands "~" and "..." in them, and takes "*" for a glob.
def as-given []: list -> list<string> {
    each {|arg|
        let written = metadata | view span $in.span.start $in.span.end
        if $written =~ '^~|^[^"]*\.{3}' { $written } else { $"($arg)" }
    }
}
