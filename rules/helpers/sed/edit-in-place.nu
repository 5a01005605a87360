# Replace the text of files, as sed -i does: a finished copy with the same mode takes the place of each.
def edit-in-place [edit: closure, ...files: string, --backup: string]: any -> nothing {
    let kept = if $nu.os-info.family == unix { [mode ownership] } else { [mode] }
    let missing = $files | where not (exact-path $it | path exists)
    for file in ($files | where $it not-in $missing | each { exact-path $in }) {
        let data = open --raw $file | escape-bytes | do $edit | restore-bytes
        let copy = mktemp --tmpdir-path ($file | path expand --no-symlink | path dirname)
        try { cp --preserve $kept $file $copy; $data | save --raw --force $copy } catch {|error| rm --permanent $copy; $error.raw }
        if $backup != null { if $backup != "" { mv --force $file ($file + $backup) } }
        mv --force $copy $file
    }
    if ($missing | is-not-empty) { error make --unspanned {msg: $"cannot read ($missing | str join ', ')"} }
}
