# Change the end of a line that is on the screen.
def show-edit [old: string, new: string]: nothing -> nothing {
    let erased = $old | split chars | skip ($new | str length --chars) | each { "\b \b" } | str join
    print --stderr --no-newline ($erased + ($new | str substring ($old | str length).. | str replace "\e" "^["))
}
