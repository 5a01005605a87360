# Drop a suffix unless it is the whole name, as basename does.
def without-suffix [suffix: string]: string -> string {
    str replace --regex ("(?<=.)" + ($suffix | str escape-regex) + "$") ""
}
