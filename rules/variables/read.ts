/** Reads a variable as text, as a number, or in a form that shows whether it is set. */
import type { Knowledge } from "../../src/analysis/knowledge.js";
import type { Context } from "../../src/engine/context.js";
import { exitShell } from "../../src/engine/exits.js";
import { lineFlow } from "../../src/engine/flow.js";
import { stderrOf, write } from "../../src/engine/streams.js";
import { ANY_TEXT, GIVEN_PATH, literal, May, type Value } from "../../src/engine/value.js";
import type { Block, Expr } from "../../src/nu/ast.js";
import { closure, int, member, NULL } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { elementOf, firstKey } from "./arrays.js";
import { noteVerbatimRead } from "./colours.js";
import { knowledgeOf } from "./knowledge.js";
import { isCertainlyOn } from "./options.js";
import { isPosition, readPosition } from "./positional.js";
import { specialValue } from "./special.js";
import { ALWAYS_SET, ENV, inherited, lookUp, type Variable } from "./storage.js";

/** A value that may be unset. Where `unset` is not `no`, its expression gives null for that. */
export interface Optional {
  readonly value: Value;
  readonly unset: "no" | "maybe" | "yes";
}

export const UNSET: Optional = { value: { expr: NULL, type: "string", traits: May.beEmpty }, unset: "yes" };
export const FROM_CALLER = ANY_TEXT | May.comeFromCaller;
/** `$PATH` as text. It is recognised by identity when it is assigned back. */
export const PATH_TEXT = (): Expr => (pathText ??= nu`${member(ENV, "PATH")} | str join (char esep)`);
let pathText: Expr | undefined;

/** How a reader treats an unset variable: as empty text, as 0, by testing for it, or with a default of its own.
 * `escapes` is text whose backslashes are then interpreted. */
export type Reading = "text" | "number" | "presence" | "default" | "escapes";

function knownOf({ values }: Knowledge): Pick<Value, "known" | "choices"> {
  return {
    known: values?.length === 1 ? values[0] : undefined,
    choices: values && values.length > 0 ? values : undefined,
  };
}

export function readOptional(context: Context, name: string, reading: Reading): Optional {
  if (isPosition(name)) return readPosition(context, Number(name), reading);
  return specialValue(context, name) ?? readStored(context, name, reading);
}

export function readStored(context: Context, name: string, reading: Reading): Optional {
  const found = lookUp(context, name);
  if (found.shape !== "scalar") return elementOf(context, name, firstKey(found));
  if (reading !== "escapes") noteVerbatimRead(context, found.name);
  const knowledge = knowledgeOf(context, found.name, "read");
  const { target: expr, type, key } = found;
  if (found.name === "PATH" && !knowledge.unset)
    return { value: { expr: PATH_TEXT(), type, traits: FROM_CALLER & ~May.beEmpty }, unset: "no" };
  if (knowledge.assigned === "yes" && !knowledge.unset) {
    const known =
      isPosition(name) && context.unit.variant?.fixed[Number(name) - 1] === undefined
        ? { choices: knownOf(knowledge).choices }
        : knownOf(knowledge);
    return { value: { expr, type, traits: knowledge.traits, ...known, source: key }, unset: "no" };
  }
  if (knowledge.assigned === "yes" && knowledge.values?.length === 0 && !isPosition(name)) return UNSET;
  return readUncertain(context, found, knowledge, reading);
}

function readUncertain(context: Context, found: Variable, knowledge: Knowledge, reading: Reading): Optional {
  const { name, key, target, storage } = found;
  const { facts } = context.unit;
  const fromCaller = (expr: Expr, unset: Optional["unset"]): Optional => ({
    value: { expr, type: "string", traits: FROM_CALLER | knowledge.traits },
    unset,
  });
  if (ALWAYS_SET.has(name) && !knowledge.unset)
    return {
      value: { expr: target, type: "string", traits: GIVEN_PATH | May.holdNewline | knowledge.traits },
      unset: "no",
    };
  if (name === "!")
    return knowledge.assigned === "no"
      ? UNSET
      : { value: { expr: target, type: found.type, traits: knowledge.traits }, unset: "no" };
  if (storage === "env") return fromCaller(inherited(context, name), "maybe");
  // By convention, only a name in capitals, or one that is given a default, is expected from the caller.
  const inherits =
    knowledge.assigned !== "yes" &&
    !knowledge.local &&
    /^[A-Za-z_]/.test(name) &&
    (!/[a-z]/.test(name) || (reading === "default" && knowledge.assigned === "no"));
  if (knowledge.assigned === "no") return inherits ? fromCaller(inherited(context, name), "maybe") : UNSET;
  if (inherits) facts.add(`inherits:${key}`);
  if (
    inherits ||
    reading === "text" ||
    reading === "escapes" ||
    reading === "default" ||
    (reading === "number" && found.type === "bool")
  )
    facts.add(`type:${key}`, "text");
  if (
    reading === "presence" ||
    (reading !== "default" && !name.startsWith(":") && isCertainlyOn(context, "nounset"))
  )
    facts.add(`nullable:${key}`);
  const traits = knowledge.traits | May.beEmpty | (inherits ? FROM_CALLER : 0);
  const choices = inherits || !knowledge.values ? undefined : [...new Set([...knowledge.values, ""])];
  return {
    value: { expr: target, type: found.type, traits, choices, source: key },
    unset: found.nullable ? "maybe" : "no",
  };
}

/** Ends the shell with a message, as a failed expansion does. */
export function abort(context: Context, message: Value): Block {
  return [...write(lineFlow(message), stderrOf(context)), ...exitShell(context, int(1), "failing")];
}

/** The value where unset counts as empty, or ends the script under `set -u` if a `name` is given. */
export function orEmpty(context: Context, { value, unset }: Optional, name: string | undefined): Value {
  if (unset === "no") return value;
  if (name !== undefined && !name.startsWith(":") && isCertainlyOn(context, "nounset"))
    return { ...value, expr: required(context, value.expr, name), integer: undefined };
  if (unset === "yes") return literal("");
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
  const ending = abort(context, literal(`${name}: unbound variable`));
  return isPlainAbort(ending)
    ? nu`${expr} | or-unbound ${name}`
    : nu`${expr} | default ${closure([], ending)}`;
}

export function readText(context: Context, name: string): Value {
  return orEmpty(context, readOptional(context, name, "text"), name);
}
