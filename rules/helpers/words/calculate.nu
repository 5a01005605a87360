# Work out a text of whole numbers, parentheses and + - * / %. A lone name counts as unset, and anything else is an error.
def calculate []: string -> int {
    mut text = $in | str replace --all --regex '\s' ''
    if $text =~ '^-?-?[A-Za-z_]\w*$' { return ($text | as-int) }
    while $text =~ '\([^()]*\)' { $text = $text | str replace --regex '\(([^()]*)\)' {|inner| $inner | calculate | into string } }
    if $text !~ '^([-+]*\d\w*(([*/%]|(?=[-+]))[-+]*\d\w*)*)?$' { error make --unspanned $"cannot work out ($text)" }
    $text | split row --regex '(?<=\w)(?=[-+])' | each {|term|
        $"*($term)" | parse --regex '(?<operator>[*/%])(?<signs>[-+]*)(?<digits>\w*)' | reduce --fold 1 {|factor, product|
            let number = ($factor.digits | as-int) * (-1) ** ($factor.signs | split chars | where $it == "-" | length)
            match $factor.operator { "*" => ($product * $number), "/" => (div $product $number), _ => (rem $product $number) }
        }
    } | math sum
}
