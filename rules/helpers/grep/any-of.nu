# A regex that matches what any regex of a list matches.
def any-of []: list<string> -> string {
    default --empty ['[^\s\S]'] | $"\(?:($in | str join '|'))"
}
