# Add the columns of `ls`, such as size and modified, to the rows of `walk`.
def with-details [--long]: list -> list {
    chunks 500 | each --flatten {|rows|
        ls --long=$long --directory ...($rows.path | each { exact-path $in }) | merge $rows
    }
}
