# Replace each character of one set by its counterpart in another, as tr does.
def translate [from: string, to: string]: string -> string {
    let text = $in
    let pairs = $from | split chars | zip ($to | split chars) | into record
    $text | split chars | each {|char| $pairs | get --optional $char | default $char } | str join
}
