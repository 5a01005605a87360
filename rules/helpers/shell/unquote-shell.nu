# Split text into words and take bash's quotes off them. Anything that bash would expand or run is an error.
def unquote-shell []: string -> list<string> {
    parse --regex r#'(?s)(?<word>(?:'[^']*'|"(?:\\.|[^"\\])*"|\\.|[^\s'"\\])+)'# | get word | each {
        str replace --all --regex r#'(?s)'([^']*)'|"([^"\\$`]*)"|\\(.)|([$`"*?;&|<>()])'# {|single, double, escaped, code|
            if $code != null { error make --unspanned "eval was given more than quoted words" }
            [$single $double $escaped] | compact | str join
        }
    } | collect
}
