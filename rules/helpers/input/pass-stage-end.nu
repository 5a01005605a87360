# Let an error go on to end a stage if it is Ctrl-C, or if the stage's reader has gone. `exit` would end all jobs.
def pass-stage-end [] {
    if $in.debug =~ 'Interrupted \{|"SIGINT"|BrokenPipe' or not ($env.stage | path exists) { $in.raw }
}
