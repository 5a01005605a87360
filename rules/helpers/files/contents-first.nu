# Move each folder among the rows of `walk` behind its contents, as find -depth does.
def contents-first []: list -> list {
    append {depth: 0} | generate {|entry, open = []|
        {out: ($open | where depth >= $entry.depth), next: ($open | where depth < $entry.depth | prepend $entry)}
    } | flatten
}
