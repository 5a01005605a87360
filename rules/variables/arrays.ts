/** Indexed arrays are lists, with null for a gap. Associative arrays are records. */
import { either, holding, type Knowledge } from "../../src/analysis/knowledge.js";
import type { Subscript } from "../../src/bash/ast.js";
import { type Argument, isSingle, type Several } from "../../src/engine/argument.js";
import type { Context } from "../../src/engine/context.js";
import { decline } from "../../src/engine/rule.js";
import { ANY_TEXT, asText, choicesOf, May, type Value } from "../../src/engine/value.js";
import type { Block, Expr } from "../../src/nu/ast.js";
import { assign, int, list, member, record, spread, str } from "../../src/nu/build.js";
import { printInline } from "../../src/nu/print.js";
import { nu } from "../../src/nu/template.js";
import { contains } from "../../src/nu/walk.js";
import { integerOf } from "../arithmetic/expression.js";
import { expandText } from "../words/expand.js";
import { knowledgeOf } from "./knowledge.js";
import { type Optional, readOptional, UNSET } from "./read.js";
import { specialList } from "./special.js";
import { lookUp, type Variable } from "./storage.js";
import { converted, noteAssignment, noteType, store, withAttributes } from "./write.js";

export function firstKey({ shape }: Variable): Expr {
  return shape === "map" ? str("0") : int(0);
}

/** The int or string that a subscript stands for. */
export function keyOfSubscript(context: Context, name: string, subscript: Subscript): Expr {
  return lookUp(context, name).shape === "map"
    ? asText(expandText(subscript.key, context))
    : integerOf(subscript.arithmetic, context);
}

export function asArray(context: Context, name: string, shape: "list" | "map" = "list"): Variable {
  if (!/^[A-Za-z_]\w*$/.test(name)) decline(`"${name}" is not the name of an array`);
  context.unit.facts.add(`shape:${lookUp(context, name).key}`, shape);
  return lookUp(context, name);
}

interface Contents {
  readonly found: Variable;
  readonly expr: Expr;
  readonly knowledge: Knowledge;
}

/** The list or record itself. */
function contentsOf(context: Context, name: string): Contents {
  const found = lookUp(context, name);
  const knowledge = knowledgeOf(context, found.name, "read");
  const empty = found.shape === "map" ? record([]) : list([]);
  const uncertain = found.storage === "env" && (knowledge.assigned !== "yes" || knowledge.unset);
  const expr = uncertain ? nu`$env.${found.name}? | default ${empty}` : found.target;
  return { found, knowledge, expr: knowledge.assigned === "no" ? empty : expr };
}

function mayBeNegative(index: Expr): boolean {
  return contains(
    index,
    (node) => (node.kind === "int" && node.value < 0n) || (node.kind === "binary" && node.operator === "-"),
  );
}

export function pick(collection: Expr, key: Expr): Expr {
  if (key.kind === "string" || (key.kind === "int" && key.value >= 0n))
    return member(collection, key.kind === "int" ? Number(key.value) : key.value, true);
  return mayBeNegative(key) ? nu`${collection} | at ${key}` : nu`${collection} | get --optional ${key}`;
}

export function elementOf(context: Context, name: string, key: Expr): Optional {
  if (name === "BASH_SOURCE" && key.kind === "int" && key.value === 0n)
    return readOptional(context, name, "text");
  const special = specialList(context, name);
  if (special)
    return {
      value: { expr: pick(special.expr, key), type: "string", traits: special.traits },
      unset: "maybe",
    };
  if (lookUp(context, name).shape === "scalar") {
    const whole = readOptional(context, name, "presence");
    if (key.kind === "int") return key.value === 0n || key.value === -1n ? whole : UNSET;
    return {
      value: { ...whole.value, expr: pick(list([whole.value.expr]), key), known: undefined },
      unset: "maybe",
    };
  }
  const { found, expr, knowledge } = contentsOf(context, name);
  const choices = knowledge.values ? [...knowledge.values, ""] : undefined;
  return {
    value: { expr: pick(expr, key), type: found.type, traits: knowledge.traits, choices, source: found.key },
    unset: "maybe",
  };
}

function isSparse(context: Context, { key }: Variable): boolean {
  return context.unit.facts.has(`sparse:${key}`);
}

/** `"${name[@]}"` */
export function elementsOf(context: Context, name: string): Several {
  const special = specialList(context, name);
  if (special) return special;
  if (lookUp(context, name).shape === "scalar") {
    const { value, unset } = readOptional(context, name, "presence");
    const expr =
      unset === "no"
        ? list([asText(value)])
        : unset === "yes"
          ? list([])
          : nu`[${value.expr}] | compact | into string`;
    return { kind: "several", expr, traits: value.traits };
  }
  const { found, expr: whole, knowledge } = contentsOf(context, name);
  const present =
    found.shape === "map" ? nu`${whole} | values` : isSparse(context, found) ? nu`${whole} | compact` : whole;
  const integers = found.type === "int" ? present : undefined;
  return {
    kind: "several",
    expr: integers ? nu`${integers} | into string` : present,
    integers,
    traits: knowledge.traits,
    choices: knowledge.values ?? undefined,
  };
}

/** The list with its gaps, for slicing by index. Undefined where it has none. */
export function withGaps(context: Context, name: string): Expr | undefined {
  const found = lookUp(context, name);
  return found.shape === "list" && isSparse(context, found) ? contentsOf(context, name).expr : undefined;
}

/** `"${!name[@]}"` */
export function keysOf(context: Context, name: string): Several {
  if (lookUp(context, name).shape === "map")
    return {
      kind: "several",
      expr: nu`${contentsOf(context, name).expr} | columns`,
      traits: ANY_TEXT & ~May.beEmpty,
    };
  const gaps = withGaps(context, name);
  const elements = elementsOf(context, name);
  const integers = gaps
    ? nu`${gaps} | enumerate | compact item | get index`
    : nu`${elements.integers ?? elements.expr} | enumerate | get index`;
  return { kind: "several", expr: nu`${integers} | into string`, integers, traits: 0 };
}

function knowledgeOfItems(items: readonly Argument[]): Knowledge {
  const each = items.map((item) =>
    holding((isSingle(item) ? choicesOf(item) : (item.known ?? item.choices)) ?? null, item.traits),
  );
  return each.reduce(either, holding([]));
}

/** A range is no list: it cannot be spread, measured or changed. */
function asListOfInts(integers: Expr): Expr {
  return integers.kind === "range" ? nu`${integers} | each {|number| $number }` : integers;
}

function itemsFor(context: Context, name: string, items: readonly Argument[]): Expr {
  const before = lookUp(context, name);
  const given = items.map((item) =>
    isSingle(item) ? { ...item, ...withAttributes(context, before, item) } : item,
  );
  for (const item of given) {
    if (isSingle(item)) noteType(context, before.key, item);
    else context.unit.facts.add(`type:${before.key}`, item.integers ? "int" : "text");
  }
  const { type } = lookUp(context, name);
  return list(
    given.map((item) =>
      isSingle(item)
        ? converted(item, type)
        : spread(type === "int" && item.integers ? asListOfInts(item.integers) : item.expr),
    ),
  );
}

export function assignList(context: Context, name: string, items: readonly Argument[]): Block {
  const before = asArray(context, name);
  const expr = itemsFor(context, name, items);
  return [store(context, noteAssignment(context, before, knowledgeOfItems(items), expr), expr)];
}

export function appendList(context: Context, name: string, items: readonly Argument[]): Block {
  asArray(context, name);
  const expr = itemsFor(context, name, items);
  const { found, expr: old, knowledge } = contentsOf(context, name);
  const { target } = noteAssignment(
    context,
    found,
    either({ ...knowledge, assigned: "yes", foreign: false }, knowledgeOfItems(items)),
  );
  return [
    old === found.target
      ? assign(target, expr, "++=")
      : assign(target, old.kind === "list" ? expr : nu`${old} ++ ${expr}`),
  ];
}

export function assignMap(
  context: Context,
  name: string,
  entries: readonly (readonly [Expr, Value])[],
): Block {
  const before = lookUp(context, name);
  for (const [, value] of entries) noteType(context, before.key, value);
  const { type } = lookUp(context, name);
  const expr = record(entries.map(([key, value]) => [key, converted(value, type)]));
  const knowledge = entries
    .map(([, value]) => holding(choicesOf(value) ?? null, value.traits))
    .reduce(either, holding([]));
  return [store(context, noteAssignment(context, before, knowledge, expr), expr)];
}

export function assignElement(context: Context, name: string, key: Expr, given: Value): Block {
  const value = withAttributes(context, asArray(context, name), given);
  noteType(context, lookUp(context, name).key, value);
  const { found, expr, knowledge } = contentsOf(context, name);
  const stored = converted(value, found.type);
  const { target } = noteAssignment(
    context,
    found,
    either(
      { ...knowledge, assigned: "yes", foreign: false },
      holding(choicesOf(value) ?? null, value.traits),
    ),
  );
  if (found.shape === "map") return [assign(target, nu`${expr} | upsert ${key} ${stored}`)];
  if (expr.kind === "list" && expr.items.length === 0 && key.kind === "int" && key.value === 0n)
    return [assign(target, list([stored]))];
  if (expr === found.target && printInline(key) === printInline(nu`${expr} | length`))
    return [assign(target, list([stored]), "++=")];
  if (key.kind !== "int" || key.value > 0n) context.unit.facts.add(`sparse:${found.key}`);
  return [assign(target, nu`${expr} | put ${key} ${stored}`)];
}

export function unsetElement(context: Context, name: string, key: Expr): Block {
  const { found, expr, knowledge } = contentsOf(context, asArray(context, name).name);
  const { target } = noteAssignment(context, found, { ...knowledge, assigned: "yes", foreign: false });
  if (found.shape === "map") return [assign(target, nu`${expr} | reject --optional ${key}`)];
  context.unit.facts.add(`sparse:${found.key}`);
  return [assign(target, nu`${expr} | unset-at ${key}`)];
}
