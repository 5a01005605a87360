# Add the message of an error to a file, or show it if that file cannot be opened.
def save-error [file: string] {
    let text = $in | error-text
    try { $text | save --append $file } catch { print --stderr $"($file): ($in.msg)" }
}
