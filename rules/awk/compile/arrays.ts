/** awk's arrays: a list where only `split` or `match` fills it, else a record. */
import type { Block, Expr, Statement } from "../../../src/nu/ast.js";
import { assign, binary, call, member, NULL } from "../../../src/nu/build.js";
import { nu } from "../../../src/nu/template.js";
import type { Expr as AwkExpr, ExprOf } from "../../../src/syntax/awk/ast.js";
import { isSame, variable } from "../../../src/syntax/awk/build.js";
import { INTEGER, Kind, NATURAL, NUMERIC, only } from "../../../src/syntax/awk/kinds.js";
import type { StepOf } from "../../../src/syntax/awk/steps.js";
import { rewrite } from "../../../src/syntax/awk/walk.js";
import { type Context, ROW } from "./context.js";
import { compile, fromZero, intOf, textOf } from "./expressions.js";
import { toAny } from "./operands.js";

/** A subscript that an update uses both to read and to write. */
const KEY = "#key:update";

function isList(context: Context, array: string): boolean {
  const kinds = context.kinds.named(array);
  if (!(kinds & Kind.map) && kinds & Kind.list && kinds & Kind.groups)
    context.refuse(`both split and match fill ${array}`);
  return context.storage(array) === "list";
}

function keyOf(context: Context, array: string, index: AwkExpr): Expr {
  if (context.kinds.named(array) & Kind.groups && index.kind !== "number")
    context.refuse("it reads the details of a match by a computed subscript");
  return textOf(context, index);
}

/** The position in the list, counted from 0, if the subscript is certain to be a number. */
function positionOf(context: Context, array: string, index: AwkExpr): Expr | undefined {
  const isOwnKey = index.kind === "variable" && context.positive.has(index.name);
  if (!isOwnKey && !only(context.kinds.of(index), INTEGER)) return undefined;
  return context.kinds.named(array) & Kind.fromZero ? intOf(context, index) : fromZero(context, index);
}

function asRecord(context: Context, array: string): Expr {
  const items = context.variable(array);
  return isList(context, array)
    ? nu`${items} | by-position ${context.kinds.named(array) & Kind.fromZero ? 0 : 1}`
    : items;
}

export function element(context: Context, { array, index, isSet }: ExprOf<"element">): Expr {
  if (array === context.joined) return member(context.variable(ROW), "value", !isSet);
  const items = context.variable(array);
  const position = isList(context, array) ? positionOf(context, array, index) : undefined;
  if (position?.kind === "int")
    return position.value < 0 ? NULL : member(items, Number(position.value), true);
  const isInside =
    (index.kind === "variable" && context.positive.has(index.name)) ||
    (context.kinds.named(array) & Kind.fromZero && only(context.kinds.of(index), NATURAL));
  if (position && isSet) return nu`${items} | get ${position}`;
  if (position)
    return isInside ? nu`${items} | get --optional ${position}` : nu`${items} | item-at ${position}`;
  const key = keyOf(context, array, index);
  if (key.kind === "string") return member(asRecord(context, array), key.value, !isSet);
  return isSet
    ? nu`${asRecord(context, array)} | get ${key}`
    : nu`${asRecord(context, array)} | get --optional ${key}`;
}

export function hasElement(context: Context, { array, index }: ExprOf<"in">): Expr {
  if (array === context.joined) return member(context.variable(ROW), "found");
  if (context.kinds.named(array) & Kind.groups) context.refuse("it asks which groups of a match exist");
  return binary(textOf(context, index), "in", asRecord(context, array));
}

export function storeElement(context: Context, { array, index }: ExprOf<"element">, value: AwkExpr): Block {
  const [items, key] = [context.variable(array), context.variable(KEY)];
  context.kinds.declare(KEY, Kind.text);
  const byKey = rewrite(value, (node) =>
    node.kind === "element" && node.array === array && isSame(node.index, index)
      ? { ...node, index: { ...variable(KEY), isSet: true } }
      : node,
  );
  return [
    assign(key, keyOf(context, array, index)),
    assign(items, nu`${items} | upsert ${key} ${toAny(context, compile(context, byKey))}`),
  ];
}

export function changeKeys(context: Context, step: StepOf<"touch" | "delete">): Statement {
  const items = context.variable(step.array);
  if (!step.index) return assign(items, context.initial(step.array));
  const key = keyOf(context, step.array, step.index);
  return assign(
    items,
    step.kind === "touch" ? nu`${items} | default null ${key}` : nu`${items} | reject --optional ${key}`,
  );
}

export function arrayName(context: Context, node: AwkExpr | undefined): string {
  return node?.kind === "variable"
    ? node.name
    : context.refusals.refuse("a built-in function is not given the array that it needs", "");
}

export function arrayLength(context: Context, array: string): Expr {
  if (context.kinds.named(array) & Kind.groups) context.refuse("it counts the elements that match makes");
  const items = context.variable(array);
  return isList(context, array) ? nu`${items} | length` : nu`${items} | columns | length`;
}

/** `order` is a value of PROCINFO["sorted_in"]. */
export function arrayKeys(context: Context, array: string, order: string): Expr {
  if (context.kinds.named(array) & Kind.groups)
    context.refuse("it walks through the elements that match makes");
  const items = asRecord(context, array);
  const keys = nu`${items} | columns`;
  if (order === "" || order === "@unsorted") return keys;
  const [, by, as, direction] = /^@(ind|val)_(str|num)_(asc|desc)$/.exec(order) ?? [];
  if (!by) return context.refuse(`the order ${order} is not translated`);
  if (context.ignoresCase) context.refuse("it sorts under IGNORECASE");
  const convert = as === "num" && context.assumesNumbers() ? "into float" : "as-number";
  const measure = call(as === "num" ? convert : "number-text");
  const byKey = nu`${keys} | sort`;
  const byIndex = as === "num" ? nu`${byKey} | sort-by { ${measure} }` : byKey;
  const sorted = by === "val" ? nu`${byKey} | sort-by {|key| ${items} | get $key | ${measure} }` : byIndex;
  return direction === "desc" ? nu`${sorted} | reverse` : sorted;
}

export function sortedValues(context: Context, array: string): Expr {
  const kinds = context.kinds.named(array) & ~(Kind.map | Kind.list | Kind.fromZero);
  const values = isList(context, array) ? context.variable(array) : nu`${context.variable(array)} | values`;
  if (context.ignoresCase) context.refuse("it sorts under IGNORECASE");
  if (only(kinds, NUMERIC) || only(kinds, Kind.word | Kind.text)) return nu`${values} | sort`;
  return only(kinds, Kind.input)
    ? nu`${values} | sort-input`
    : context.refuse("it sorts values of several types");
}
