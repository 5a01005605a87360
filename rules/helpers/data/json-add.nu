# Add up numbers, strings, arrays or objects, as jq does. A null adds nothing.
def json-add []: list -> any {
    compact | reduce --fold null {|value, sum|
        if $sum == null { return $value }
        match ($sum | describe --detailed).type {
            record => ($sum | merge $value)
            list => ($sum ++ $value)
            _ => ($sum + $value)
        }
    }
}
