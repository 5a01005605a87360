# Run an action on every item and give the status of xargs: 123 after a failure, and 124 if 255 stops it.
def run-each [action: closure, --quiet]: list -> int {
    reduce --fold 0 {|item, status|
        if $status == 124 { return 124 }
        match (try { do $action $item; 0 } catch { failure-status --quiet=$quiet }) { 0 => $status, 255 => 124, _ => 123 }
    }
}
