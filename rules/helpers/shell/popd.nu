# Go back to the folder that `pushd` left.
def --env popd [] {
    cd $env.folders.0
    $env.folders = $env.folders | skip
}
