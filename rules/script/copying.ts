/** Keeps a loop that changes an array item by item from taking quadratic time, or says that it does. */
import type { Finding } from "../../src/engine/context.js";
import type { Rule } from "../../src/engine/rule.js";
import type { Block, Expr, NodeOf, Statement } from "../../src/nu/ast.js";
import { after, assign, call, declare, list, pipe, record, stagesOf, variable } from "../../src/nu/build.js";
import { printInline } from "../../src/nu/print.js";
import { contains, mapChildren, mentions, visit } from "../../src/nu/walk.js";

export const copyingRule: Rule = {
  id: "script/copying-loop",
  summary: "An array that a long loop changes item by item is let go of first, so that it is not copied",
  explanation:
    "Nushell's lists and records are values, so changing one item copies all the others while a variable still holds them. In `$seen = $seen | upsert $key ($seen = {}; 1)` the variable is emptied for that moment, and the change is made in place. In new code, build a list with `each` or `where`, and count or sum by key with `group-by`. A loop that only collects items becomes an `each` by itself.",
};

/** A list that is written out is short, and so are the arguments. */
function isLongLoop(node: Statement): boolean {
  if (node.kind === "while") return !mentions(node.condition, "args");
  if (node.kind !== "for") return node.kind === "loop";
  const { items } = node;
  if (items.kind === "range") return items.to?.kind !== "int" || items.to.value > 1000n;
  const isWrittenOut = items.kind === "list" && items.items.every(({ kind }) => kind !== "spread");
  return !isWrittenOut && !mentions(items, "args");
}

/** The assignments inside such loops, and those to `$env` in the commands that they call. */
function repeatedAssignments(body: Block, isRepeating: (node: Statement) => boolean): Set<NodeOf<"assign">> {
  const definitions = new Map<string, Block>();
  const repeated: (Statement | Block)[] = [];
  visit(body, (node) => {
    if (node.kind === "def") definitions.set(node.name, node.body);
    return !(isRepeating(node) && repeated.push(node));
  });
  const assignments = new Set<NodeOf<"assign">>();
  for (const code of repeated) {
    visit(code, (node) => {
      const called = node.kind === "call" && definitions.get(node.name);
      if (called && definitions.delete(node.name)) repeated.push(called);
      if (node.kind === "assign" && ("kind" in code || node.target.kind === "member")) assignments.add(node);
      return true;
    });
  }
  return assignments;
}

/** The command that changes one item of the assignment's own variable. Its last argument is the item. */
function changeOf({ target, operator, value }: NodeOf<"assign">): NodeOf<"call"> | undefined {
  const [item, ...others] = value.kind === "list" && operator === "++=" ? value.items : [];
  if (item && item.kind !== "spread" && others.length === 0)
    return { kind: "call", name: "push", args: [item] };
  const [source, change, ...later] = operator === "=" ? stagesOf(value) : [];
  const isChange =
    change?.kind === "call" && ["put", "upsert"].includes(change.name) && change.args.length === 2;
  const isOwn = isChange && source !== undefined && printInline(source) === printInline(target);
  return isChange && isOwn && later.length === 0 && change.args[1]?.kind !== "closure" ? change : undefined;
}

function inPlace(node: NodeOf<"assign">, change: NodeOf<"call">): Statement {
  const item = change.args.at(-1) as Expr;
  // The variable must be whole for an item that reads it, and after one that fails.
  const isPlain = !contains(item, ({ kind }) => ["call", "external", "member", "binary"].includes(kind));
  const name = mentions(node, "item") ? "new_item" : "item";
  const release = assign(node.target, change.name === "upsert" ? record([]) : list([]));
  const handed = isPlain
    ? after([release], item)
    : after([declare("let", name, item), release], variable(name));
  const value = pipe(node.target, call(change.name, ...change.args.slice(0, -1), handed));
  const origin = node.origin && { ...node.origin, rule: copyingRule.id };
  return { ...node, operator: "=", value: { ...value, origin } };
}

function isEmptyRecord(value: Expr): boolean {
  return value.kind === "record" && value.entries.length === 0;
}

/** A loop that starts programs keeps the plain form: they cost more than the copies, up to thousands of items. */
export function withoutCopying(body: Block): Block {
  const isChange = (node: Statement): boolean =>
    node.kind === "assign" && node.target.kind === "variable" && changeOf(node) !== undefined;
  const changing = new Set(body.filter((node) => contains(node, isChange)));
  if (changing.size === 0) return body;
  const isTight = (node: Statement): boolean =>
    isLongLoop(node) && !contains(node, ({ kind }) => kind === "external");
  const repeated = repeatedAssignments([...changing], isTight);
  // `upsert` also takes a list, and a record with fields cannot be given an empty one.
  const others = new Set<string>();
  visit(repeated.size === 0 ? [] : [...changing], (node) => {
    const isOther =
      node.kind === "declare" &&
      node.keyword === "mut" &&
      node.type !== "record" &&
      !isEmptyRecord(node.value);
    if (isOther) others.add(`$${node.name}`);
    return true;
  });
  const inNode = <Node extends Statement>(node: Node): Node => {
    // A caller's `$env` would still hold a shared variable.
    const change =
      node.kind === "assign" && node.target.kind === "variable" && repeated.has(node) && changeOf(node);
    if (change && (change.name !== "upsert" || !others.has(printInline(node.target))))
      return inPlace(node, change) as Node;
    return mapChildren(node, { expr: inNode, block: (block) => block.map(inNode) });
  };
  return repeated.size === 0 ? body : body.map((node) => (changing.has(node) ? inNode(node) : node));
}

function copies({ operator, value }: NodeOf<"assign">): boolean {
  const last = stagesOf(value).at(-1);
  if (last?.kind !== "call") return operator === "++=" && last?.kind === "list";
  if (last.name === "upsert" && last.args[0]?.kind === "int") return false;
  return ["put", "upsert", "unset-at", "reject"].includes(last.name) && value.origin?.rule !== copyingRule.id;
}

/** For what `withoutCopying` has left. */
export function copyingNotes(body: Block): Finding[] {
  const ranges = [...repeatedAssignments(body, isLongLoop)].flatMap(
    (node) => (copies(node) && node.origin?.range) || [],
  );
  const message =
    "on each round of the loop Nushell copies the whole array here, so thousands of items are slow; `each` and `group-by` are linear";
  return [...new Set(ranges)].map((range) => ({ severity: "note", rule: copyingRule.id, message, range }));
}
