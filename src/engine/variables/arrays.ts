/** Indexed arrays are lists, with null for a gap. Associative arrays are records. */
import type { Knowledge } from "../../analysis/knowledge.js";
import { ANY_TEXT, May } from "../../model/traits.js";
import { Use } from "../../model/variables.js";
import type { Block, Expr } from "../../nu/ast.js";
import { assign, int, list, member, record, spread, str } from "../../nu/build.js";
import { printInline } from "../../nu/print.js";
import { nu } from "../../nu/template.js";
import { contains } from "../../nu/walk.js";
import type { Subscript } from "../../syntax/bash/ast.js";
import { type Argument, isSingle, type Several } from "../argument.js";
import { integerOf } from "../arithmetic/expression.js";
import type { Context } from "../context.js";
import { assume, isIdiomatic } from "../style.js";
import { asText, textValue, type Value } from "../value.js";
import { expandText } from "../words/expand.js";
import { type Optional, readOptional, UNSET } from "./read.js";
import { specialList } from "./special.js";
import { lookUp, type Variable } from "./storage.js";
import { converted, store, warnOfAssignment, withAttributes } from "./write.js";

export function firstKey({ shape }: Variable): Expr {
  return shape === "map" ? str("0") : int(0);
}

/** The int or string that a subscript stands for. */
export function keyOfSubscript(context: Context, name: string, subscript: Subscript): Expr {
  return lookUp(context, name).shape === "map"
    ? asText(expandText(subscript.key, context))
    : integerOf(subscript.arithmetic, context);
}

interface Contents {
  readonly found: Variable;
  readonly expr: Expr;
  readonly knowledge: Knowledge;
}

/** The list or record itself. */
function contentsOf(context: Context, name: string): Contents {
  const found = lookUp(context, name);
  const knowledge = context.point.knowledgeOf(found.name);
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

function pick(collection: Expr, key: Expr, context: Context, isMap = false): Expr {
  if (key.kind === "string" || (key.kind === "int" && key.value >= 0n))
    return member(collection, key.kind === "int" ? Number(key.value) : key.value, true);
  if (isIdiomatic(context) && key.kind === "int")
    return key.value === -1n
      ? nu`${collection} | last`
      : nu`${collection} | reverse | get --optional ${-key.value - 1n}`;
  // A negative index is then an error.
  return !isMap && mayBeNegative(key) && !assume(context, "well-formed-data")
    ? nu`${collection} | at ${key}`
    : nu`${collection} | get --optional ${key}`;
}

export function elementOf(context: Context, name: string, key: Expr): Optional {
  if (name === "BASH_SOURCE" && key.kind === "int" && key.value === 0n)
    return readOptional(context, name, "text");
  const special = specialList(context, name);
  const item =
    special?.expr.kind === "list" && key.kind === "int" ? special.expr.items[Number(key.value)] : undefined;
  if (name === "BASH_VERSINFO" && item?.kind === "string") return { value: textValue(item), unset: "no" };
  if (special)
    return {
      value: { expr: pick(special.expr, key, context), type: "string", traits: special.traits },
      unset: "maybe",
    };
  if (lookUp(context, name).shape === "scalar") {
    const whole = readOptional(context, name, "presence");
    if (key.kind === "int") return key.value === 0n || key.value === -1n ? whole : UNSET;
    return {
      value: { ...whole.value, expr: pick(list([whole.value.expr]), key, context), known: undefined },
      unset: "maybe",
    };
  }
  const { found, expr, knowledge } = contentsOf(context, name);
  const choices = knowledge.values ? [...knowledge.values, ""] : undefined;
  return {
    value: {
      expr: pick(expr, key, context, found.shape === "map"),
      type: found.type,
      traits: knowledge.traits,
      choices,
      source: found,
    },
    unset: "maybe",
  };
}

function isSparse({ uses }: Variable): boolean {
  return (uses & Use.sparse) !== 0;
}

function scalarAsList({ value, unset }: Optional): Expr {
  if (unset === "maybe") return nu`[${value.expr}] | compact | into string`;
  return list(unset === "no" ? [asText(value)] : []);
}

function valuesOf({ found, expr }: Contents): Expr {
  if (found.shape === "map") return nu`${expr} | values`;
  return isSparse(found) ? nu`${expr} | compact` : expr;
}

/** `"${name[@]}"` */
export function elementsOf(context: Context, name: string): Several {
  const special = specialList(context, name);
  if (special) return special;
  if (lookUp(context, name).shape === "scalar") {
    const whole = readOptional(context, name, "presence");
    return { kind: "several", expr: scalarAsList(whole), traits: whole.value.traits };
  }
  const contents = contentsOf(context, name);
  const { found, knowledge } = contents;
  const present = valuesOf(contents);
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
  return found.shape === "list" && isSparse(found) ? contentsOf(context, name).expr : undefined;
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

/** A range is no list: it cannot be spread, measured or changed. */
function asListOfInts(integers: Expr): Expr {
  return integers.kind === "range" ? nu`${integers} | each {|number| $number }` : integers;
}

function itemsFor(context: Context, found: Variable, items: readonly Argument[]): Expr {
  const itemOf = (item: Argument): Expr => {
    if (isSingle(item)) return converted(withAttributes(context, found, item), found.type);
    if (found.type !== "int") return spread(item.expr);
    return spread(item.integers ? asListOfInts(item.integers) : nu`${item.expr} | into int`);
  };
  warnOfAssignment(context, found);
  return list(items.map(itemOf));
}

export function assignList(context: Context, name: string, items: readonly Argument[]): Block {
  const found = lookUp(context, name);
  return [store(context, found, itemsFor(context, found, items))];
}

export function appendList(context: Context, name: string, items: readonly Argument[]): Block {
  const { found, expr: old } = contentsOf(context, name);
  const expr = itemsFor(context, found, items);
  if (old === found.target) return [assign(found.target, expr, "++=")];
  return [assign(found.target, old.kind === "list" ? expr : nu`${old} ++ ${expr}`)];
}

export function assignMap(
  context: Context,
  name: string,
  entries: readonly (readonly [Expr, Value])[],
): Block {
  const found = lookUp(context, name);
  warnOfAssignment(context, found);
  return [store(context, found, record(entries.map(([key, value]) => [key, converted(value, found.type)])))];
}

export function assignElement(context: Context, name: string, key: Expr, given: Value): Block {
  const { found, expr } = contentsOf(context, name);
  const { target } = found;
  const stored = converted(withAttributes(context, found, given), found.type);
  warnOfAssignment(context, found);
  if (found.shape === "map") return [assign(target, nu`${expr} | upsert ${key} ${stored}`)];
  if (expr.kind === "list" && expr.items.length === 0 && key.kind === "int" && key.value === 0n)
    return [assign(target, list([stored]))];
  if (expr === found.target && printInline(key) === printInline(nu`${expr} | length`))
    return [assign(target, list([stored]), "++=")];

  // `upsert` fails beyond the end of the list, where bash leaves a gap.
  if (!isSparse(found) && !mayBeNegative(key) && isIdiomatic(context))
    return [assign(target, nu`${expr} | upsert ${key} ${stored}`)];
  return [assign(target, nu`${expr} | put ${key} ${stored}`)];
}

export function unsetElement(context: Context, name: string, key: Expr): Block {
  const { found, expr } = contentsOf(context, name);
  const { target } = found;
  if (found.shape === "map") return [assign(target, nu`${expr} | reject --optional ${key}`)];

  return [assign(target, nu`${expr} | unset-at ${key}`)];
}
