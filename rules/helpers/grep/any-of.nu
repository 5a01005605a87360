# A regex that matches what any regex of a list matches.
def any-of [] {
    default --empty ['[^\s\S]'] | $"\(?:($in | str join '|'))"
}
