/** `$1`, `$@` and `$#`: named parameters where a function's use allows, and otherwise one list. */
import { holding, type Knowledge } from "../../src/analysis/knowledge.js";
import type { Several } from "../../src/engine/argument.js";
import { type Context, warn } from "../../src/engine/context.js";
import { May } from "../../src/engine/value.js";
import type { Block, Expr, NodeOf } from "../../src/nu/ast.js";
import { assign, list, member, stagesOf, variable } from "../../src/nu/build.js";
import { unusedName } from "../../src/engine/temporaries.js";
import { setSetting } from "./knowledge.js";
import { type Optional, type Reading, readStored } from "./read.js";

export function isPosition(name: string): boolean {
  return /^0*[1-9]\d*$/.test(name);
}

export function takesList({ unit }: Pick<Context, "unit">, id: string = unit.id): boolean {
  return (id === unit.id && !unit.variant) || unit.facts.has(`takes-list:${id}`);
}

export function argumentList(context: Context): NodeOf<"variable"> {
  const name = unusedName(context, "args");
  context.unit.variables.set(name, { initial: list([]) });
  return variable(name);
}

/** At the start of a unit. `foreign` marks the list as the one that the caller gave. */
export function receiveArguments(context: Context, knowledge: Knowledge, least: number): void {
  context.unit.state.set("@", { ...knowledge, assigned: "yes", foreign: true, local: true });
  setLeastCount(context, least);
}

/** The count is kept as that many low bits that are clear, so that where paths join the smaller one holds. */
function setLeastCount(context: Context, least: number): void {
  context.unit.state.set("-count", { ...holding([], -1 << Math.min(Math.max(least, 0), 30)), local: true });
}

/** How many arguments there are for certain. */
export function leastCount(context: Context): number {
  const { traits } = context.unit.state.get("-count");
  return Math.log2(traits & -traits);
}

export function readArguments(context: Context): Several {
  const { unit } = context;
  const { foreign, traits, values } = unit.state.get("@");
  unit.facts.add(`takes-list:${unit.id}`);
  if (context.deferred) unit.facts.add(`trap-reads-arguments:${unit.id}`);
  if (foreign) unit.facts.add(`uses-arguments:${unit.id}`);
  unit.enclosed ||= foreign;
  return {
    kind: "several",
    expr: argumentList(context),
    traits,
    choices: values ?? undefined,
    nonEmpty: leastCount(context) > 0,
  };
}

export function readPosition(context: Context, position: number, reading: Reading): Optional {
  const { facts, id, variant, state } = context.unit;
  facts.add(`positions:${id}`, String(position));
  if (context.deferred) facts.add(`trap-reads-arguments:${id}`);
  if (!takesList(context)) return readStored(context, String(position), reading);
  const { foreign, traits, values } = state.get("@");
  if (foreign) facts.add(`uses-arguments:${id}`);
  context.unit.enclosed ||= foreign;
  const present = position <= leastCount(context);
  const fixed =
    state.get("-shifted").values?.length === 1
      ? variant?.fixed[position - 1 + Number(state.get("-shifted").values?.[0])]
      : undefined;
  const choices = values ? [...values, ...(present ? [] : [""])] : undefined;
  const expr = member(argumentList(context), position - 1, !present);
  return {
    value: {
      expr,
      type: "string",
      traits: (traits & ~(position > 1 ? May.beFirstArgument : 0)) | (present ? 0 : May.beEmpty),
      choices,
      known: fixed,
    },
    unset: present ? "no" : "maybe",
  };
}

/** Replaces the arguments. `shifted` is how many were dropped from the front, if that is all that changed. */
export function assignArguments(
  context: Context,
  words: Pick<Several, "expr" | "traits" | "choices">,
  least: number,
  shifted?: number,
): Block {
  const { facts, state, id } = context.unit;
  facts.add(`takes-list:${id}`);
  if (facts.has(`trap-reads-arguments:${id}`))
    warn(context, "the trap sees the arguments as they were when it was set");
  const [before, ...others] = state.get("-shifted").values ?? [];
  setSetting(
    context,
    "shifted",
    shifted === undefined || others.length > 0 || context.loops.length > 0
      ? "NaN"
      : String(Number(before) + shifted),
    true,
  );
  state.set("@", { ...holding(words.choices ?? null, words.traits), local: true });
  setLeastCount(context, least);
  return [assign(argumentList(context), words.expr)];
}

/** Learns how many arguments there are from a test that has just come out true. */
export function assume(context: Context, condition: Expr): void {
  if (condition.kind === "binary" && condition.operator === "and")
    return [condition.left, condition.right].forEach((part) => assume(context, part));
  const applied = (expr: Expr, command: string): boolean => {
    const [first, second, third] = expr.kind === "pipeline" ? expr.stages : [];
    return (
      first?.kind === "variable" &&
      first.name === unusedName(context, "args") &&
      second?.kind === "call" &&
      second.name === command &&
      !third
    );
  };
  let least = applied(condition, "is-not-empty") ? 1 : 0;
  if (condition.kind === "binary" && condition.right.kind === "int" && applied(condition.left, "length")) {
    const count = Number(condition.right.value);
    least =
      condition.operator === ">"
        ? count + 1
        : condition.operator === ">=" || condition.operator === "=="
          ? count
          : 0;
  }
  const [subject, test] = condition.kind === "binary" ? [condition.left] : stagesOf(condition);
  const isText =
    condition.kind === "binary"
      ? condition.operator === "==" && condition.right.kind === "string"
      : test?.kind === "call" && test.name === "is-not-empty";
  if (
    isText &&
    subject?.kind === "member" &&
    subject.target.kind === "variable" &&
    subject.target.name === unusedName(context, "args")
  )
    least = Number(subject.path[0]?.key) + 1;
  if (least > leastCount(context)) setLeastCount(context, least);
}
