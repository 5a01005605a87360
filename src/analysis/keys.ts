/** Every fact that rules exchange. A key is the name of a fact, and then what it is about. */

/** About the whole script. Where a fact has tags, the comment says what they are. */
type ScriptFact =
  | "aliases" // the names of the aliases
  | "assigned-names" // every variable that is assigned
  | "changes-folder"
  | "chosen-aliases" // the aliases with several definitions
  | "clock" // SECONDS is used
  | "completers" // the functions that `complete -F` names
  | "error-trap"
  | "exit-status-read" // an exit trap reads `$?`
  | "exports" // the variants that a module exports
  | "getopts"
  | "guarded-program" // a program's failure is caught
  | "ifs-read"
  | "job-read" // `$!` is read
  | "job-signalled" // `$!` is given to `kill`
  | "jobs"
  | "libraries" // the paths of the sourced files
  | "looked-up" // the names that `command -v` and the like ask about
  | "opened-descriptors" // those above 2
  | "recursion"
  | "rematch-read"
  | "runnable-libraries" // the sourced files with a main guard
  | "script-sets-errexit"
  | "settings" // the options and other settings that are ever set
  | "shared-variables" // the fields of `$env.vars`
  | "status-read"
  | "stdin-queued" // `read` takes part of the script's own input
  | "typed-flags"
  | "unassigned-array" // an array is read that the script never fills
  | "unfamiliar-programs" // the names of those that run after code has been imported
  | "unknown-program" // one that may be missing, and whose failure ends the script
  | "waits";

/** About a variable, by its name or by the key that `keyOf` gives it. */
type VariableFact =
  | "attribute" // i, l or u
  | "calculated"
  | "colour"
  | "constant"
  | "displaced" // a typed flag takes its place
  | "dynamic" // a local that a callee uses
  | "dynamic-local"
  | "exported"
  | "inherits" // it starts with the caller's value
  | "irregular" // it is not just assigned once, before every read
  | "local-at-exit" // it is a local of a function that may exit
  | "named"
  | "nullable"
  | "numeric"
  | "path-sites"
  | "placed" // const or top: where its one assignment could go
  | "read-after-loop"
  | "read-verbatim"
  | "readonly"
  | "reference"
  | "shape" // list or map
  | "shared" // its value passes between units
  | "sites" // the commands that assign it
  | "sparse"
  | "top-level"
  | "type" // text, numeral, int or truth, for each value that it is given
  | "unsets";

/** About a function, by its name or its family. */
type FunctionFact =
  | "alias"
  | "called"
  | "defines"
  | "fixes-arguments" // name or code
  | "removes"
  | "sensitive" // `set -e` in its caller changes what it does
  | "sets-errexit"
  | "version-read"
  | "wraps"; // yes or no, for each of its variants

/** What callers tell a variant. */
type CallFact =
  | "callers"
  | "captured"
  | "caught" // it runs in a subshell whose exit is caught
  | "counts" // of arguments
  | "descriptor"
  | "errors-apart"
  | "given" // what a variable, setting or argument holds
  | "input" // stdin, flow or queue
  | "output-stored" // its output goes to a file, or to a program that reads bytes
  | "leading" // how many arguments come before any list that is spread
  | "stream1"
  | "stream2"
  | "takes-more"
  | "tested"
  | "wants";

/** What a unit tells its callers. */
type UnitFact =
  | "changes" // what it changes in `$env`, without its own locals
  | "descriptors"
  | "dynamic-locals"
  | "effects" // what variables and settings hold when it returns
  | "form" // how its value stands for its output
  | "may-wrap" // it seems to end in a program
  | "never-returns"
  | "no-wrapper" // it cannot be called as a program is
  | "peeks"
  | "positions"
  | "reads"
  | "takes-list"
  | "trap-reads-arguments"
  | "uses-arguments"
  | "writes1"
  | "writes2";

/** About a command, loop, shell, shared input or sourced file. */
type PlaceFact =
  | "aborts" // an error inside it must end the shell
  | "body-sets"
  | "breaks"
  | "certain-readers"
  | "environment" // what it changes in `$env`
  | "exits" // failing or any
  | "fails" // raise, one or code
  | "jumps"
  | "path-read"
  | "piecewise"
  | "possible-readers"
  | "repeated"
  | "rounds" // what variables hold when a round ends
  | "stages-kept"
  | "status-read"
  | "stored-stages"
  | "traps";

export type FactKey =
  ScriptFact | `${VariableFact | FunctionFact | CallFact | UnitFact | PlaceFact}:${string}`;
