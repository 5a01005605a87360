/** The rules that apply inside words. */
import type { Rule } from "../rule.js";

export const parameterRule: Rule = {
  id: "word/parameter",
  summary: "`${name...}` operators become string commands",
  explanation:
    "Nushell has no operators inside a variable's name. The value is piped through a command that says what it does, such as `str replace`, `str length` or `str uppercase`.",
};

export const defaultRule: Rule = {
  id: "word/default",
  summary: "`${name:-word}` becomes `default`",
  explanation:
    "An unset variable is `null` in Nushell, and `$env.NAME?` gives `null` where `$env.NAME` would be an error. `default` replaces `null`; with `--empty` it also replaces an empty string, as the colon does in bash.",
};

export const indirectRule: Rule = {
  id: "word/indirect",
  summary: "`${!name}` becomes a look-up among the variables that it can name",
  explanation:
    "Nushell resolves variable names before the script runs, so it cannot take one from a string. The translation lists the variables that the name can stand for. In new code, keep such values in a record and use `get`.",
};

export const substitutionRule: Rule = {
  id: "word/substitution",
  summary: "`$(command)` becomes the value of a pipeline",
  explanation:
    "Every Nushell pipeline has a value, so parentheses are enough to capture it. Output from a program loses its final newlines, as in bash. Where a failure must not end the script, `output-of` keeps what was printed and carries on.",
};

export const processRule: Rule = {
  id: "word/process-substitution",
  summary: "`<(command)` becomes a value, or a temporary file",
  explanation:
    "A Nushell command takes the output of another as a plain value. Only a program that wants a file name needs more: the output is saved to a temporary file, which is removed afterwards.",
};

export const arithmeticRule: Rule = {
  id: "word/arithmetic",
  summary: "`$((...))` becomes a plain expression",
  explanation:
    "Numbers are a type of their own, so no special syntax is needed, but text must be converted first. `/` gives a float and `//` rounds down where bash rounds toward zero, so a division that can be negative uses a helper.",
};

export const splitRule: Rule = {
  id: "word/split",
  summary: "An unquoted expansion becomes an explicit list of words",
  explanation:
    "Nushell never splits or globs the value of a variable: one value is one argument. Where bash could have made several words or none, the translation builds that list and spreads it with `...`. Quoting the variable in bash removes the need. The idiomatic style takes it for one word, unless the script shows that it is built from several, is looped over or may be empty.",
};

export const globRule: Rule = {
  id: "word/glob",
  summary: "A glob becomes the list of paths that bash would make of it",
  explanation:
    "In Nushell a bare `*.txt` is a glob and a quoted one is only a name. Its globs also differ from bash's: they take dot files in, come unsorted, and fail when nothing matches. `glob-names` follows bash for a wildcard in the name of a file, and `expand-glob` for one in any part of a path. The idiomatic style has `(ls *.txt).name` instead.",
};

export const wordRules: readonly Rule[] = [
  parameterRule,
  defaultRule,
  indirectRule,
  substitutionRule,
  processRule,
  arithmeticRule,
  splitRule,
  globRule,
];
