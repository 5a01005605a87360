# The arguments as they were given. Nushell expands "~" and "..." in them, and takes "*" for a glob.
def as-given [] {
    each {|arg| metadata | view span $in.span.start $in.span.end | if $in !~ '^~|^[^"]*\.{3}' { $"($arg)" } else {} }
}
