/** Ideas about how a script runs: parsed first, and stopped by errors. */
import { isCall } from "../../engine/calls.js";
import type { Statement } from "../../nu/ast.js";
import type { Evidence } from "../evidence.js";
import { type Idea, type Sighting, sightingAt, simpleCommands } from "./lesson.js";

function callsOf(names: readonly string[], evidence: Evidence): Sighting[] {
  return simpleCommands(evidence).flatMap(({ node, name }) => (names.includes(name) ? sightingAt(node) : []));
}

export const parseFirst: Idea = {
  id: "idea/parse-first",
  lessons: [
    {
      title: "The script is parsed before it runs, so there is no `eval`",
      rule: "builtin/eval",
      brief: () => "Nushell parses the whole script before it runs any of it, so it has no `eval`.",
      find: (evidence) => callsOf(["eval"], evidence),
      teach: ({ bash }) =>
        `Bash reads a script as it goes, so ${bash} can make new code out of text. Nushell parses and checks everything first, and after that a string stays a string. To put code off until later, keep it in a closure and run that with \`do\`.`,
    },
    {
      title: "`source` happens before the script runs",
      brief: () =>
        "Nushell's `source` happens before the script runs, so it needs a constant path to Nushell code.",
      find: (evidence) => callsOf(["source", "."], evidence),
      teach: ({ bash }) =>
        `Bash opens the file when it gets to ${bash}. Nushell parses everything first, so its \`source\` and \`use\` need a constant path to a file that exists before the script starts.`,
    },
    {
      title: "Names are resolved before the script runs",
      brief: () =>
        "Nushell ties names to variables and `def`s while it parses, so it cannot take one from a value.",
      find: ({ applied }) =>
        applied
          .filter(({ rule }) => ["word/indirect", "command/computed"].includes(rule))
          .map((origin) => ({ origin })),
      teach: ({ bash }) =>
        `${bash} takes a name from a value. Nushell ties each variable and \`def\` to its name while it parses, so only a program, or a field of a record, can be chosen at run time.`,
    },
  ],
};

/** It lets the script carry on after a failure, and decides nothing. */
function isGuard(node: Statement): boolean {
  if (node.kind !== "try") return isCall(node, "attempt", "output-of");
  if (!node.catch) return !node.finally;
  return node.catch.kind === "closure" && isCall(node.catch.body[0], "report-error");
}

function isDecision(node: Statement): boolean {
  return isCall(node, "succeeds") || (node.kind === "try" && node.catch !== undefined && !isGuard(node));
}

export const errors: Idea = {
  id: "idea/errors",
  lessons: [
    {
      title: "A failure is an error, and ends the script",
      rule: "builtin/set",
      brief: () => "A failing command always ends a Nushell script, so `set -e` needs no counterpart.",
      find: (evidence) =>
        simpleCommands(evidence)
          .filter(
            ({ name, args }) =>
              name === "set" && args[0] !== "--" && args.some((text) => /^-[a-zA-Z]*e/.test(text)),
          )
          .map(({ node }) => sightingAt(node)),
      teach: ({ bash }) =>
        `${bash} asks bash for what Nushell always does: a program that fails raises an error, also in the middle of a pipeline, and an error that nothing catches ends the script. So the line has no counterpart.`,
    },
    {
      title: "Carrying on after a failure takes code",
      brief: ({ name }) =>
        `A failure would end a Nushell script where bash carries on, so ${name} catches it.`,
      find: ({ nushell }) =>
        nushell.flatMap(({ node, origin }) =>
          isGuard(node) ? { origin, name: node.kind === "call" ? node.name : "try" } : [],
        ),
      teach: ({ bash, name }) =>
        `Bash carries on if ${bash} fails. In Nushell that failure is an error and would end the script, so ${name} catches it. Remove the wrapper wherever stopping is what you want.`,
    },
    {
      title: "Success is tested by catching the error",
      brief: () => "A failure is an error and not a status, so it is tested by catching it.",
      find: ({ nushell }) =>
        nushell.flatMap(({ node, origin }) =>
          isDecision(node) && !origin.rule.startsWith("builtin/trap")
            ? { origin, name: node.kind === "call" ? "succeeds { ... }" : "try { ... } catch { ... }" }
            : [],
        ),
      teach: ({ bash, name }) =>
        `${bash} depends on a status. A Nushell command gives a value or raises an error, and neither is a status to test, so ${name} tells the two outcomes apart.`,
    },
    {
      title: "There is no `$?`",
      brief: () => "Nushell has no `$?`, so the status is taken at the command itself.",
      find: ({ bash }) =>
        bash.part.flatMap((part) => (part.kind === "parameter" && part.name === "?" ? sightingAt(part) : [])),
      teach: () =>
        "By the time that a later line could read `$?`, the error of a failed command has already ended the script. So the status is taken at the command itself. Written out, that is `try { ^program; 0 } catch {|error| $error.exit_code }`.",
    },
  ],
};
