# Enter a folder, and remember the present one for `popd`.
def --env pushd [folder: string] {
    let earlier = $env.PWD
    cd $folder
    $env.folders = [$earlier] ++ ($env.folders? | default [])
}
