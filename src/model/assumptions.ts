import type { Range } from "../range.js";

/** What the idiomatic style may take for granted, each with the sentence that tells the user. */
const ASSUMPTIONS = {
  "stop-on-failure":
    "a failure that the script does not handle may end it, and a failing status may change its number",
  "one-word": "an unquoted variable is one word with no wildcard",
  "ordinary-names":
    "paths hold no control characters or wildcards, do not start with - or ~, and are not . or ..",
  "set-variables": "an argument or inherited variable that is read with no default is set",
  "well-formed-data":
    "text is UTF-8 with Unix line ends, numbers are numbers, JSON is valid, rows have their columns, and a captured program ends in one newline",
  "quiet-tests": "what a program prints while it serves as a condition does not matter",
  "nushell-interface": "flags, --help, usage errors, prompts and Ctrl-C may be Nushell's own",
} as const;

export type Assumption = keyof typeof ASSUMPTIONS;

export function isAssumptionRule(id: string): boolean {
  return id.startsWith("assume/");
}

/** The note that tells the user of an assumption. */
export function assumedAt(
  assumption: Assumption,
  range: Range,
): { severity: "note"; rule: string; message: string; range: Range } {
  return {
    severity: "note",
    rule: `assume/${assumption}`,
    message: `assumes that ${ASSUMPTIONS[assumption]}`,
    range,
  };
}
