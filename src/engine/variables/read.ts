/** Reads a variable as text, as a number, or in a form that shows whether it is set. */
import type { Knowledge } from "../../analysis/knowledge.js";
import { FROM_CALLER, May } from "../../model/traits.js";
import {
  ALWAYS_SET,
  ALWAYS_SET_TRAITS,
  isExpectedFromCaller,
  isPosition,
  type Reading,
  Use,
} from "../../model/variables.js";
import type { Block, Expr } from "../../nu/ast.js";
import { closure, int, member, NULL } from "../../nu/build.js";
import { nu } from "../../nu/template.js";
import { type Context, warn } from "../context.js";
import { exitShell } from "../exits.js";
import { lineFlow } from "../flow.js";
import { markAssumedSet } from "../plain/unset.js";
import { stderrOf, write } from "../streams.js";
import { isIdiomatic } from "../style.js";
import { literal, type Value } from "../value.js";
import { elementOf, firstKey } from "./arrays.js";
import { assumesSet, insisting, strictScripts } from "./expected.js";
import { readPosition } from "./positional.js";
import { specialValue } from "./special.js";
import { ENV, inherited, lookUp, type Variable } from "./storage.js";

/** A value that may be unset. Where `unset` is not `no`, its expression gives null for that. */
export interface Optional {
  readonly value: Value;
  readonly unset: "no" | "maybe" | "yes";
}

export const UNSET: Optional = { value: { expr: NULL, type: "string", traits: May.beEmpty }, unset: "yes" };
/** `$PATH` as text. It is recognised by identity when it is assigned back. */
export const PATH_TEXT = (): Expr => (pathText ??= nu`${member(ENV, "PATH")} | str join (char esep)`);
let pathText: Expr | undefined;

function knownOf({ values }: Knowledge): Pick<Value, "known" | "choices"> {
  return {
    known: values?.length === 1 ? values[0] : undefined,
    choices: values && values.length > 0 ? values : undefined,
  };
}

export function warnOfHiddenLocal(context: Context, name: string): void {
  if (context.point.deferred && context.program.plan.isLocalAtExit(name) && !context.point.own(name).local)
    warn(
      context,
      `the trap sees the global ${name}, where bash shows it the local of a function that exits; drop the \`local\``,
    );
}

export function readOptional(context: Context, name: string, reading: Reading): Optional {
  if (isPosition(name)) return readPosition(context, Number(name), reading);
  return specialValue(context, name) ?? readStored(context, name, reading);
}

export function readStored(context: Context, name: string, reading: Reading): Optional {
  const found = lookUp(context, name);
  if (found.shape !== "scalar") return elementOf(context, name, firstKey(found));
  const position = isPosition(name) ? context.point.position(Number(name)) : undefined;
  const knowledge = position
    ? { ...position.knowledge, unset: !position.isPresent }
    : context.point.knowledgeOf(found.name);
  const { target: expr, type } = found;
  warnOfHiddenLocal(context, found.name);
  if (found.name === "PATH" && !knowledge.unset)
    return { value: { expr: PATH_TEXT(), type, traits: FROM_CALLER & ~May.beEmpty }, unset: "no" };
  if (knowledge.assigned === "yes" && !knowledge.unset) {
    const known =
      position && position.fixed === undefined ? { choices: knownOf(knowledge).choices } : knownOf(knowledge);
    return { value: { expr, type, traits: knowledge.traits, ...known, source: found }, unset: "no" };
  }
  if (knowledge.assigned === "yes" && knowledge.values?.length === 0 && !isPosition(name)) return UNSET;
  return readUncertain(context, found, knowledge, reading);
}

function readUncertain(context: Context, found: Variable, knowledge: Knowledge, reading: Reading): Optional {
  const { name, target, storage } = found;
  const fromCaller = (expr: Expr, unset: Optional["unset"]): Optional => ({
    value: { expr, type: "string", traits: FROM_CALLER | knowledge.traits },
    unset,
  });
  if (ALWAYS_SET.has(name) && !knowledge.unset)
    return {
      value: { expr: target, type: "string", traits: ALWAYS_SET_TRAITS | knowledge.traits },
      unset: "no",
    };
  if (name === "!")
    return knowledge.assigned === "no"
      ? UNSET
      : { value: { expr: target, type: found.type, traits: knowledge.traits }, unset: "no" };
  if (storage === "env") return fromCaller(inherited(context, name), "maybe");
  if (found.uses & Use.exposed) return fromCaller(target, "maybe");
  const inherits = isExpectedFromCaller(name, reading, knowledge, context.point.run.declarations.testedFirst);
  if (knowledge.assigned === "no") return inherits ? fromCaller(inherited(context, name), "maybe") : UNSET;
  const traits = knowledge.traits | May.beEmpty | (inherits ? FROM_CALLER : 0);
  const choices = inherits || !knowledge.values ? undefined : [...new Set([...knowledge.values, ""])];
  return {
    value: { expr: target, type: found.type, traits, choices, source: found },
    unset: found.nullable ? "maybe" : "no",
  };
}

/** Ends the shell with a message, as a failed expansion does. */
export function abort(context: Context, message: Value): Block {
  return [...write(lineFlow(message), stderrOf(context)), ...exitShell(context, int(1))];
}

/** The value where unset counts as empty, or ends the script under `set -u` if a `name` is given. */
export function orEmpty(context: Context, { value, unset }: Optional, name: string | undefined): Value {
  if (unset === "no") return value;
  if (name !== undefined && !name.startsWith(":") && context.point.isCertainlyOn("nounset"))
    return { ...value, expr: required(context, value.expr, name), integer: undefined };
  if (unset === "yes") return literal("");
  const insisted = name !== undefined && insisting(value.expr);
  if (insisted && assumesSet(context, name)) return { ...value, expr: markAssumedSet(insisted) };
  if (value.type === "string")
    return { ...value, expr: nu`${value.expr} | default ""`, traits: value.traits | May.beEmpty };
  const integer = value.type === "int" ? nu`${value.expr} | default 0` : undefined;
  return {
    expr: { kind: "interpolation", parts: [value.expr] },
    type: "string",
    traits: value.traits | May.beEmpty,
    integer,
  };
}

/** Whether it only prints and exits, which a helper can do for it. */
export function isPlainAbort(ending: Block): boolean {
  return (
    ending.length === 2 &&
    ending.every((node) => node.kind === "call" && ["print", "exit"].includes(node.name))
  );
}

function required(context: Context, expr: Expr, name: string): Expr {
  const ending = abort(context, literal(`${isPosition(name) ? "$" : ""}${name}: unbound variable`));
  if (!isPlainAbort(ending)) return nu`${expr} | default ${closure([], ending)}`;
  if (!isIdiomatic(context)) return nu`${expr} | or-unbound ${name}`;
  if (isPosition(name)) strictScripts.add(context.program);
  return insisting(expr) ?? nu`${expr} | default { error make {msg: ${`${name}: unbound variable`}} }`;
}

export function readText(context: Context, name: string): Value {
  return orEmpty(context, readOptional(context, name, "text"), name);
}
