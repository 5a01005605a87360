/** A sentence for each form of the rules that cover many, so that `set -u` is not told about `set -x`. */
import type { Use } from "../explanation.js";

/** The sentence applies where the bash, and the Nushell made from it, both match. */
type Form = readonly [bash: RegExp, nushell: RegExp, sentence: string];

const ANY = /(?:)/;

// prettier-ignore
const FORMS: Readonly<Record<string, readonly Form[]>> = {
  "awk/pipeline": [
    [ANY, ANY, "This awk treats each line by itself, so its patterns and actions become stages of the pipeline."],
  ],
  "builtin/break": [
    [/ [2-9]/, ANY, "`break` and `continue` take no count, so a flag tells the outer loop."],
  ],
  "builtin/declare": [
    [/^local\b/, ANY, "Every variable of a `def` is local, so `local` needs no word of its own."],
    [/^readonly\b|^declare -r/, ANY, "`let` and `const` are read-only already."],
    [/^\w+ -A/, ANY, "An associative array is a record."],
  ],
  "builtin/exit": [
    [ANY, /\bleave\b/, "`exit` would end all of Nushell, so `leave` ends only the subshell."],
    [ANY, /\bexit\b/, "`exit` ends the whole Nushell process, even from inside a closure."],
  ],
  "builtin/read": [
    [/<<</, /split/, "The value is split directly, so nothing has to be read."],
    [ANY, /(?<![$\w-])input\b/, "`input` asks at the terminal, and returns the line as a value."],
    [ANY, /read-line/, "Nushell's `input` works only at a terminal, so `read-line` also reads from a pipe."],
  ],
  "builtin/return": [
    [ANY, /\b(true|false)\b/, "Callers only test this function, so it gives a bool instead of a status."],
    [ANY, /\d/, "`return` gives a value and not a status, so the callers read this number."],
  ],
  "builtin/set": [
    [/-o errexit/, ANY, "A failing command always ends a Nushell script, so `errexit` needs no counterpart."],
    [/ -[a-z]*u|nounset/, ANY, "Nushell has no `set -u` to turn on, because reading an unknown variable is always an error."],
    [/-[a-z]*o pipefail/, ANY, "A failing stage always fails its pipeline in Nushell, so `pipefail` needs nothing."],
    [/ -[a-z]*x|-o xtrace/, ANY, "Nushell has no `set -x`, so later programs run through `trace`, which shows them."],
    [/ \+[a-z]*e|\+o errexit/, ANY, "Nushell cannot be told to carry on after a failure, so each later command catches its own."],
    [/ --( |$)/, /=/, "The arguments are an ordinary list, so `set --` is an assignment."],
  ],
  "builtin/trap": [
    [/\b(EXIT|0)\b/, ANY, "An exit trap becomes `finally`, which runs after an error, an `exit` or Ctrl-C, but not after TERM."],
    [/\bERR\b/, ANY, "A failure is an error in Nushell, so the trap's code runs where that error is caught."],
  ],
  "command/external": [
    [ANY, /^exec /, "Nothing follows this program, so `exec` leaves Ctrl-C and the exit status to it."],
    [ANY, /\| complete\b/, "`complete` gives a record of the program's status and output, and raises no error."],
    [ANY, /(^|[\s({])\^\S/, "`^` runs the program, even where Nushell has a command of the same name."],
    [ANY, /^(?!exec )\w/, "A program needs no `^` unless Nushell has a command of the same name."],
  ],
  "control/case": [
    [ANY, /^\s*match |= match /, "`match` compares with literal values, and `_` is its default."],
    [ANY, /\bif /, "`match` has no wildcards, so these patterns become conditions."],
  ],
  "control/for": [
    [ANY, /^for \S+ in \(?[\w$-]+\.\./, "A range such as `1..10` includes both of its ends."],
    [ANY, /^for /, "`for` loops over a list, whose items are never split again."],
    [ANY, /\beach\b/, "This loop only produces values, so it is an `each`, which returns them as a list."],
  ],
  "control/if": [
    [ANY, /^(let |mut |\$)\S+ = if /, "An `if` has a value, so it can stand on the right of `=`."],
    [ANY, /\bif /, "Nushell's `if` takes a bool, where bash's runs a command."],
  ],
  "control/while": [
    [/^until\b/, /^while /, "There is no `until`, so the condition is turned around."],
    [ANY, /^loop\b/, "`loop` repeats until a `break`."],
    [ANY, /^while /, "Nushell's `while` takes a bool, where bash's runs a command."],
  ],
  "function/call": [
    [ANY, /\bcapture\b/, "`print` cannot be captured, so the function writes with `say`, which `capture` collects."],
  ],
  "function/define": [
    [ANY, /^(export )?def [^[\n]*\[\w/, "A `def` names its parameters, in place of `$1` and `$2`."],
    [ANY, /^(export )?def [^[\n]*\[\.\.\./, "The parameter after `...` collects all the arguments as a list."],
    [ANY, /^(export )?def /, "A function becomes a `def`, which is called like any other command."],
  ],
  "grep/filter": [
    [ANY, /\bfind --/, "Nushell's `find` keeps the items of a list that match, so it does the job of `grep`."],
    [ANY, /\bwhere\b/, "`grep` becomes `where`, which keeps the lines, each called `$it`, that pass a test."],
  ],
  "printf/echo": [
    [/^echo -\w*n/, /--no-newline/, "`--no-newline` does what `-n` did."],
    [/\$/, /\$"/, "Only a string that starts with `$\"` takes values, each in parentheses."],
  ],
  "printf/printf": [
    [/%-?\d+[sd]/, /\bfill\b/, "Nushell has no format strings, so a width becomes `fill`."],
    [/%/, /\$"/, "Nushell has no format strings, so each value stands in parentheses inside `$\"...\"`."],
  ],
  "script/main": [
    [ANY, /\.\.\._\b/, "The script's arguments are the parameters of `main`, and `..._` takes any extra ones, which bash would ignore."],
    [ANY, ANY, "Nushell calls `main` with the script's arguments after the top level has run."],
  ],
  "stream/redirect": [
    [/>>/, /--append/, "`save` adds to a file when it is given `--append`."],
    [/^\d?<(?!<)/, ANY, "Nushell has no `<`, so the file is opened at the start of the pipeline."],
    [/^<</, ANY, "Nushell has no here-documents, because a string can span lines and start a pipeline."],
    [/^2>/, ANY, "Standard error goes to a file with `e>`."],
  ],
  "syntax/and-or": [
    [ANY, / (and|or) /, "Conditions are bools, which `and` and `or` combine."],
    [ANY, /^if /m, "Nushell has no `&&` or `||`, so the test becomes an `if`."],
    [/\|\|/, /^try /, "A failure is an error, so `||` becomes `try`, with any fallback in its `catch`."],
    [/&&/, /^(?![^]*\bif )/, "A failure is an error that skips what follows, so `&&` is just the next line."],
  ],
  "syntax/pipeline": [
    [ANY, /\blines\b/, "Nushell's commands pass lists along, so `lines` splits the text once."],
  ],
  "test/bracket": [
    [/ -(eq|ne|lt|le|gt|ge) /, /int\b/, "Text must become an int before it is compared as a number."],
    [/ -[efdrwxsL] /, /path |is-|has-/, "A file test is a command that gives a bool."],
    [/ -[nz] /, /empty|""/, "`-z` and `-n` only ask whether a string is empty."],
    [/ !?==? /, /[=!]=/, "A test needs no brackets in Nushell, where `==` and `!=` give a bool."],
  ],
  "test/conditional": [
    [/=~/, /=~|--regex/, "`=~` gives only a bool, and groups come from `parse --regex`."],
    [/[=!]= .*[*?]/, /-with|contains| has |[=!]~/, "`==` has no wildcards in Nushell, so the pattern becomes a test on the string."],
    [/ -(eq|ne|lt|le|gt|ge) /, /int\b/, "Text must become an int before it is compared as a number."],
    [/ -[efdrwxsL] /, /path |is-|has-/, "A file test is a command that gives a bool."],
    [/ -[nz] /, /empty|""/, "`-z` and `-n` only ask whether a string is empty."],
  ],
  "text/sort": [
    [ANY, /sort-(on|by)/, "Lines are compared by a key that is taken from each, in place of `sort`'s options."],
    [/ -\w*u/, /\buniq\b/, "Nushell's `sort` keeps repeats, so `uniq` does what `-u` did."],
    [ANY, /\bsort\b/, "Nushell's `sort` orders a list, so it works on the lines and not on their text."],
  ],
  "text/tr": [
    [ANY, /str (upper|lower)case/, "A change of case has a `str` command of its own."],
    [ANY, /str replace/, "`tr` becomes `str replace`, with a set of characters as a regex class."],
  ],
  "variable/assign": [
    [/^\w+\+=\(/, /\+\+=/, "`++=` adds the items of one list to another."],
    [/^\w+=\(/, /= \[/, "An array is a list."],
  ],
  "word/arithmetic": [
    [/[/%]/, /\b(div|rem\w*) /, "Nushell's `//` rounds down and bash rounds toward zero, so a helper divides."],
    [/\//, /\/\//, "`/` would give a float, so whole numbers are divided with `//`."],
    [ANY, /int\b/, "Text must become an int before it is used in a calculation."],
    [ANY, ANY, "Numbers are a type of their own, so a calculation needs no `$((...))`."],
  ],
  "word/default": [
    [/^\$\{\w+:[-=]/, /default --empty/, "`default --empty` replaces an unset or empty value, as the colon does in bash."],
    [/^\$\{\w+:?[-=]/, /default (?!--empty)/, "`default` replaces `null`, which is what an unset variable gives."],
    [ANY, /\$env\.\w+\?/, "The `?` after a name in `$env` gives `null` instead of an error when it is unset."],
  ],
  "word/parameter": [
    [/^\$\{#/, /length/, "A length is asked of the value with a command."],
    [/^\$\{\w+[#%]/, /str replace/, "Nushell has no operator to cut a prefix or suffix, so `str replace` removes it."],
    [/^\$\{\w+\//, /str replace/, "`str replace` changes the first match, or each one with `--all`."],
    [ANY, /\|/, "Nushell has no operators inside `${...}`, so the value is piped through a command."],
  ],
  "word/substitution": [
    [ANY, /output-of/, "`output-of` gives what the command printed, and carries on if it fails, as bash does."],
    [ANY, /\S/, "Every pipeline has a value, so capturing it needs no `$(...)`."],
  ],
};

export function hasForms(rule: string): boolean {
  return rule in FORMS;
}

/** The sentences that apply, the most particular first. */
export function formSentences(rule: string, { bash, nushell }: Use): string[] {
  const matching = (FORMS[rule] ?? []).filter(([before, after]) => before.test(bash) && after.test(nushell));
  // One `set` may turn on several options, where any other construct has one form.
  return matching.slice(0, rule === "builtin/set" ? undefined : 1).map(([, , sentence]) => sentence);
}
