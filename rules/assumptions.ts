/** The rules that stand for the assumptions of the idiomatic style. */
import type { Rule } from "../src/engine/rule.js";
import type { Assumption } from "../src/model/assumptions.js";

const DESCRIPTIONS: Record<Assumption, Omit<Rule, "id">> = {
  "stop-on-failure": {
    summary: "A failure that the script does not handle may end it.",
    explanation:
      "Bash carries on after a failed command, and Nushell stops. The idiomatic style lets it stop, and so needs no `try`. A failing status stays non-zero, but its number may change. A command keeps its guard if the script expects it to fail, as `|| true`, `2>/dev/null` or a later `$?` show.",
  },
  "one-word": {
    summary: "An unquoted variable is one word with no wildcard.",
    explanation:
      "Bash splits an unquoted variable at blanks and expands its wildcards. The idiomatic style passes it as it is, unless the script shows that it holds several words or none: it is built from words, may be empty, is looped over, or is named like `CFLAGS`.",
  },
  "ordinary-names": {
    summary: "Paths are ordinary names.",
    explanation:
      "Nushell's file commands treat some names differently from the GNU tools. The idiomatic style uses them all the same, and takes it that paths hold no control characters or wildcards, do not start with `-` or `~`, and are not `.` or `..`.",
  },
  "set-variables": {
    summary: "An argument or inherited variable that is read with no default is set.",
    explanation:
      "Bash reads an unset variable as empty, and Nushell stops with an error. The idiomatic style writes `$env.HOME` or a required parameter, unless the script tests whether the value is there.",
  },
  "well-formed-data": {
    summary: "Data has the form that the script expects.",
    explanation:
      "Text is UTF-8 with Unix line ends, numbers are numbers, JSON is valid, rows have their columns, and a captured program ends in one newline. That lets the idiomatic style use `lines`, `into int` and `from json` directly.",
  },
  "quiet-tests": {
    summary: "What a program prints while it serves as a condition does not matter.",
    explanation:
      "`complete` gives a program's status and swallows its output. The idiomatic style uses it for conditions, except for a program whose output a person would watch, such as a build or a download.",
  },
  "nushell-interface": {
    summary: "Flags, `--help`, usage errors, prompts and Ctrl-C may be Nushell's own.",
    explanation:
      "The idiomatic style declares the script's arguments in the signature of `main`, so Nushell parses them, writes the help and words the errors. Prompts use `input`.",
  },
};

export const assumptionRules: readonly Rule[] = Object.entries(DESCRIPTIONS).map(([name, description]) => ({
  id: `assume/${name}`,
  ...description,
}));
