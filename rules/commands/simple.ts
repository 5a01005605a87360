/** A simple command: assignments alone, or a call of a function, a builtin, a translated tool or a program. */
import { lastSubstitution } from "../../src/analysis/assignments.js";
import type { Declined } from "../../src/declined.js";
import { type Context, during, refuse } from "../../src/engine/context.js";
import { byRule, rulesFor } from "../../src/engine/dispatch.js";
import { takeInput } from "../../src/engine/input.js";
import type { CommandRule } from "../../src/engine/program.js";
import { type Result, SUCCESS } from "../../src/engine/result.js";
import { stdinOf } from "../../src/engine/streams.js";
import { asText, literal, type Value } from "../../src/engine/value.js";
import { prepareAssignment } from "../../src/engine/variables/assignment.js";
import { beforeRedirection } from "../../src/engine/words/early.js";
import { expandText, expandWords } from "../../src/engine/words/expand.js";
import type { Expr } from "../../src/nu/ast.js";
import { str } from "../../src/nu/build.js";
import type { Assignment, SimpleCommand, Word } from "../../src/syntax/bash/ast.js";
import { forEachWordPart } from "../../src/syntax/bash/walk.js";
import { plainName } from "../../src/syntax/bash/words.js";
import { callFunction } from "./call.js";
import { runComputed } from "./computed.js";
import { callLoaded } from "./loaded-code.js";
import { mayLackShebang, runWithShell, withConvertedScript } from "./other-script.js";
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
      return refuse(context, "only a plain value can be assigned before a command", [name, literal("")]);
    forEachWordPart(value, (part) => {
      if (
        part.kind === "parameter" &&
        prefix.slice(0, position).some((earlier) => earlier.name === part.name)
      )
        refuse(context, "an assignment before the command uses an earlier one");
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

export function invoke(
  { name, words, prefix, node, skipFunctions }: Invocation,
  context: Context,
): Result | Declined {
  const { site, program } = context;
  if (site.calls && !skipFunctions)
    return callFunction(
      site.calls,
      beforeRedirection(expandWords(words, context), context),
      environmentOf(prefix, context),
      context,
    );
  const rule = rulesFor(program.rules.builtins, name).find((each) => each.accepts?.(site, context) ?? true);
  if (!rule && site.loading) return callLoaded(str(name), expandWords(words, context), site.loading, context);
  if (!rule) return runProgram(name, expandWords(words, context), environmentOf(prefix, context), context);
  return byRule(rule, context, (inner) =>
    rule.translate({ name, words, node: { ...node, assignments: prefix } }, inner),
  );
}

/** Runs the words as a command, whose name may have to be expanded first. */
export function invokeWords(
  [first, ...words]: readonly Word[],
  rest: Omit<Invocation, "name" | "words">,
  context: Context,
): Result | Declined {
  if (!first) return assignAll(rest.prefix, context);
  const name = plainName(first);
  if (name !== undefined && context.site.isExternal && !context.site.calls && mayLackShebang(first, context))
    return runWithShell(
      expandWords([first, ...words], context),
      environmentOf(rest.prefix, context),
      context,
    );
  return name === undefined
    ? runComputed(first, words, rest, context)
    : invoke({ ...rest, name, words }, context);
}

function assignAll(assignments: readonly Assignment[], outer: Context): Result {
  const last = lastSubstitution(assignments);
  const substitution: Context["substitution"] = last && { ...last, status: SUCCESS };
  const body = assignments.flatMap((assignment, index) => {
    // A later value may use an earlier variable or be split by its IFS, so what it needs done first cannot be moved above both.
    const context = {
      ...outer,
      substitution,

      setup: index === 0 || substitution ? outer.setup : [],
    };
    const statements = prepareAssignment(
      assignment,
      index === 0 ? context : during(context, assignment),
    )(during(context, assignment));
    return context.setup === outer.setup ? statements : [...context.setup, ...statements];
  });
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
    const readsFile = context.site.form === "readsFile" && stdinOf(context).kind !== "null";
    return readsFile
      ? { body: [], output: takeInput(context), status: SUCCESS }
      : assignAll(node.assignments, context);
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
