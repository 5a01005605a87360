# Run a block with some environment variables set, and keep its other changes to the environment.
def --env with-variables [variables: record, block: closure] {
    let earlier = $variables | columns | reduce --fold {} {|name| upsert $name ($env | get --optional $name) }
    load-env $variables
    try { do --env $block } catch {|error| $error.raw } finally { load-env $earlier }
}
