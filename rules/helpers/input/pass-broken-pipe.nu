# End the present stage quietly if this error comes from the end of its reader.
def pass-broken-pipe []: record -> nothing {
    if $in.debug =~ BrokenPipe or not ($env.stage.pipe | path exists) {
        141 | job send (job id) --tag $env.stage.tag
        exit 141
    }
}
