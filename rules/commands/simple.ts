/** A simple command: assignments alone, or a call of a function, a builtin, a translated tool or a program. */
import type { Assignment, SimpleCommand, Word } from "../../src/bash/ast.js";
import { forEachWordPart } from "../../src/bash/walk.js";
import { literalText } from "../../src/bash/words.js";
import type { Context } from "../../src/engine/context.js";
import { firstRule, rulesFor } from "../../src/engine/dispatch.js";
import type { CommandRule } from "../../src/engine/program.js";
import { type Result, SUCCESS } from "../../src/engine/result.js";
import { decline, Declined } from "../../src/engine/rule.js";
import { noteFailure } from "../../src/engine/settle.js";
import { stdinOf, stdoutOf } from "../../src/engine/streams.js";
import { asText, type Value } from "../../src/engine/value.js";
import type { Expr } from "../../src/nu/ast.js";
import { callFunction, isFunction } from "../functions/call.js";
import { withConvertedScript } from "../project/other-script.js";
import { takeInput } from "../streams/input.js";
import { markEscapedWords } from "../variables/colours.js";
import { prepareAssignment } from "../variables/assignment.js";
import { beforeRedirection } from "../words/early.js";
import { expandText, expandWords } from "../words/expand.js";
import { runComputed } from "./computed.js";
import { runProgram } from "./tool.js";

/** A command by its name. */
export interface Invocation {
  readonly name: string;
  readonly words: readonly Word[];
  /** The assignments before the name. */
  readonly prefix: readonly Assignment[];
  readonly node: SimpleCommand;
  /** As under `command`: the script's functions are passed over. */
  readonly skipFunctions?: boolean;
}

export type Environment = ReadonlyMap<string, Value>;

/** The values of the assignments before a command. Each may use the ones before it. */
export function environmentOf(prefix: readonly Assignment[], context: Context): Environment {
  const entries = prefix.map(({ name, value, index, append }, position): [string, Value] => {
    if (value.kind === "array" || index || append)
      decline("only a plain value can be assigned before a command");
    forEachWordPart(value, (part) => {
      if (
        part.kind === "parameter" &&
        prefix.slice(0, position).some((earlier) => earlier.name === part.name)
      )
        decline("an assignment before the command uses an earlier one");
    });
    return [name, expandText(value, context)];
  });
  return new Map(entries);
}

export function environmentRecord(environment: Environment): Expr {
  return {
    kind: "record",
    entries: [...environment].map(([name, value]) => ({
      key: { kind: "string", value: name },
      value: asText(value),
    })),
  };
}

/** These builtins read the assignments before them by themselves, and the others are not affected by these. */
const OWN_PREFIX = /^(read|mapfile|readarray|exec|command|builtin|type|hash)$/;
const WITHOUT_EFFECT = /^(LC_\w+|LANG|CDPATH|IFS)$/;

/** They look inside bash itself, and no program stands in for them. */
const BASH_ONLY = /^(bg|fg|caller|compgen|dirs|enable|fc|help|logout|suspend|times|ulimit)$/;

export function invoke(invocation: Invocation, context: Context): Result {
  const { name, words, prefix, node } = invocation;
  if (!invocation.skipFunctions && isFunction(context, name))
    return callFunction(
      name,
      beforeRedirection(expandWords(words, context), context),
      environmentOf(prefix, context),
      context,
    );
  if (BASH_ONLY.test(name)) decline(`${name} is a builtin of bash`);
  markEscapedWords(name, words);
  const builtins = rulesFor(context.program.rules.builtins, name);
  if (builtins.length === 0)
    return runProgram(name, expandWords(words, context), environmentOf(prefix, context), context);
  if (
    !OWN_PREFIX.test(name) &&
    !prefix.every((assignment) => WITHOUT_EFFECT.test(assignment.name) && name !== "eval")
  )
    decline(`variables are set for the builtin ${name} alone`);
  const result = firstRule(builtins, context, (rule, inner) =>
    rule.translate({ name, words, node: { ...node, assignments: prefix } }, inner),
  );
  return result instanceof Declined ? decline(result.message) : result;
}

/** Runs the words as a command, whose name may have to be expanded first. */
export function invokeWords(
  [first, ...words]: readonly Word[],
  rest: Omit<Invocation, "name" | "words">,
  context: Context,
): Result {
  if (!first) return assignAll(rest.prefix, context);
  const isPlain = first.parts.every(
    (part) => part.kind === "literal" && (part.quoted || /^\[$|^[^*?[]*$/.test(part.text)),
  );
  const name = isPlain ? literalText(first) : undefined;
  return name === undefined
    ? runComputed(first, words, rest, context)
    : invoke({ ...rest, name, words }, context);
}

/** The last `$(...)` of the assignments: its status is theirs. */
function lastSubstitution(assignments: readonly Assignment[]): Context["substitution"] {
  let found: Context["substitution"];
  for (const assignment of assignments) {
    forEachWordPart(assignment, (part) => {
      const direct =
        assignments.length === 1 && assignment.value.kind === "word" && assignment.value.parts.includes(part);
      if (part.kind === "commandSubstitution") found = { part, direct, status: SUCCESS };
      return part.kind !== "commandSubstitution";
    });
  }
  return found;
}

function assignAll(assignments: readonly Assignment[], outer: Context): Result {
  const substitution = lastSubstitution(assignments);
  const body = assignments.flatMap((assignment, index) => {
    // A later value may use an earlier variable, so what it needs done first cannot be moved above both.
    const context = {
      ...outer,
      substitution,
      site: `${outer.site}.${index}`,
      setup: index === 0 || substitution ? outer.setup : [],
    };
    const statements = prepareAssignment(assignment, context)();
    return context.setup === outer.setup ? statements : [...context.setup, ...statements];
  });
  // An error would skip the assignment, which a caller that carries on can see.
  if (substitution?.raises && assignments.some(({ name }) => !outer.unit.state.get(name).local))
    noteFailure(outer, "code");
  return { body, status: substitution?.status ?? SUCCESS, raises: substitution?.raises };
}

export const assignmentRule: CommandRule<SimpleCommand> = {
  id: "variable/assign",
  summary: "An assignment becomes `const`, `let`, `mut` or a field of `$env`",
  explanation:
    "Nushell's variables are immutable unless declared `mut`, have a type, and end with their block. The translation picks the strictest form that the script's use allows. A `def` cannot change a variable outside itself, so globals that functions change live in `$env.vars`, a record that programs do not inherit.",
  kinds: ["simple"],
  accepts: ({ words }) => words.length === 0,
  translate(node, context) {
    const source = stdinOf(context);
    const sink = stdoutOf(context);
    const isWholeSubstitution = sink.kind === "routed" && sink.into !== undefined && context.alone === node;
    const readsFile =
      node.assignments.length === 0 &&
      node.redirects.length === 1 &&
      node.redirects[0]?.operator === "<" &&
      isWholeSubstitution;
    if (readsFile && source.kind === "flow") return { body: [], output: takeInput(context), status: SUCCESS };
    return assignAll(node.assignments, context);
  },
};

export const commandRule: CommandRule<SimpleCommand> = {
  id: "syntax/command",
  summary: "A command is looked up as bash would: a function, a builtin, or a program",
  explanation:
    "Nushell resolves command names while it parses, and has commands of its own called `ls`, `sort` or `find`. So the translation decides ahead of time what each name means, and marks a program with `^`.",
  kinds: ["simple"],
  accepts: ({ words }) => words.length > 0,
  translate: (node, context) =>
    invokeWords(withConvertedScript(node, context), { prefix: node.assignments, node }, context),
};
