/** A `mut` that one statement gives its last value becomes a `let`: a flag that an `if` sets, or text that a loop gathers. */
import type { Block, Expr, NodeOf, Statement } from "../../nu/ast.js";
import { closure, declare, isCode, not, variable } from "../../nu/build.js";
import { nu } from "../../nu/template.js";
import { contains } from "../../nu/walk.js";
import { isCheap } from "../temporaries.js";
import { isCopy } from "./immutable.js";
import { assignedName, usageOf } from "./usage.js";

/** The variable's value, and what is left of the statement. */
interface Computed {
  readonly value: Expr;
  readonly rest: Block;
}

function isBool(node: Statement, value: boolean): boolean {
  return node.kind === "bool" && node.value === value;
}

/** `if c { ...; $flag = true }` is `let flag = c`, and then `if $flag { ... }`. */
function asFlag({ name, value: initial }: NodeOf<"declare">, node: Statement): Computed | undefined {
  if (node.kind !== "if" || initial.kind !== "bool" || usageOf(node).needs.has(name)) return undefined;
  const sets =
    (value: boolean) =>
    (each: Statement): boolean =>
      each.kind === "assign" &&
      assignedName(each) === name &&
      isBool(each.value, value) &&
      each.trailingComment === undefined;
  const then = node.then.filter((each) => !sets(!initial.value)(each));
  const otherwise = (node.otherwise ?? []).filter((each) => !sets(initial.value)(each));
  const isPlain = !contains(node.condition, ({ kind }) => ["try", "subexpression", "assign"].includes(kind));
  if (!isPlain || then.length === node.then.length || !then.some(isCode)) return undefined;
  if (usageOf([...then, ...otherwise]).writes.has(name)) return undefined;
  const inverted = (test: Expr): Expr => (initial.value ? not(test) : test);
  return {
    value: inverted(node.condition),
    rest: [
      {
        ...node,
        condition: inverted(variable(name)),
        then,
        otherwise: otherwise.length > 0 ? otherwise : undefined,
      },
    ],
  };
}

/** What `$text += MORE` adds, if that is a text which depends on nothing but the item. */
function addedBy(node: Statement, item: string): Expr | undefined {
  if (node.kind !== "assign" || node.operator !== "+=" || node.target.kind !== "variable") return undefined;
  const { value, trailingComment } = node;
  const isOwn = value.kind === "interpolation" && [...usageOf(value).needs].join() === item;
  return isOwn && isCheap(value) && trailingComment === undefined ? value : undefined;
}

/** A loop that only adds to texts is an `each` for every one of them. */
function asJoin({ name, value: initial }: NodeOf<"declare">, node: Statement): Computed | undefined {
  if (node.kind !== "for" || initial.kind !== "string" || initial.value !== "") return undefined;
  const [own, ...again] = node.body.filter((each) => usageOf(each).writes.has(name));
  const added = own && again.length === 0 && addedBy(own, node.name);
  const { needs } = usageOf(node.items);
  if (!added || !isCheap(node.items) || [...usageOf(node).writes].some((written) => needs.has(written)))
    return undefined;
  if (node.trailingComment !== undefined || !node.body.every((each) => addedBy(each, node.name)))
    return undefined;
  const body = node.body.filter((each) => each !== own);
  return {
    value: nu`${node.items} | each ${closure([node.name], [added])} | str join`,
    rest: body.length > 0 ? [{ ...node, body }] : [],
  };
}

/** `block` with the `mut` at `start` made a `let`, if it can be. */
function withLet(block: Block, start: number, first: NodeOf<"declare">): Block | undefined {
  const { name } = first;
  const isUser = (node: Statement): boolean =>
    usageOf(node).needs.has(name) || usageOf(node).writes.has(name);
  const rebinds = (node: Statement): boolean => node.kind === "declare" && node.name === name;
  const at = block.findIndex((node, index) => index > start && (isUser(node) || rebinds(node)));
  const change = block[at];
  const computed = change && (asFlag(first, change) ?? asJoin(first, change));
  // A comment above the `mut` describes the variable, and must not be left behind.
  const isFar = block.slice(start, at).some(({ kind }) => kind !== "declare" && kind !== "blank");
  if (!computed || (isFar && block[start - 1]?.kind === "comment")) return undefined;
  const later = block.slice(at + 1);
  if (usageOf(later).writes.has(name)) return undefined;
  const copy = later.find(rebinds);
  const { origin } = change;
  return [
    ...block.slice(0, at).toSpliced(start, 1),
    { ...declare("let", name, computed.value), origin, trailingComment: first.trailingComment },
    ...computed.rest,
    ...later.filter((node) => node !== copy || !isCopy(node)),
  ];
}

export function withComputedLets(original: Block): Block {
  let block = original;
  for (const first of original) {
    if (first.kind !== "declare" || first.keyword !== "mut" || !/^(bool|string)$/.test(first.value.kind))
      continue;
    const start = block.indexOf(first);
    if (start >= 0) block = withLet(block, start, first) ?? block;
  }
  return block;
}
