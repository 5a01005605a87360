/** After variables are declared: removes the temporaries that turned out to be needless. */
import type { Block, Expr, NodeOf, Statement } from "../../nu/ast.js";
import { isCode, isExpr } from "../../nu/build.js";
import { contains, isFrame, mapChildren, mentions, transform, visit } from "../../nu/walk.js";
import { isCheap } from "../temporaries.js";
import { renameFree } from "./snapshots.js";
import { usageOf } from "./usage.js";

/** `first` rewrites each block in the same walk. */
export function inlineTemporaries(body: Block, first: (block: Block) => Block): Block {
  return transform(body, { block: (block) => inlineInBlock(first(block)), expr: unwrap });
}

function isTemporary(node: Statement): boolean {
  return node.kind === "declare" && node.temporary === true;
}

function isDo(node: Statement): node is NodeOf<"call"> {
  return node.kind === "call" && node.name === "do";
}

function inlineInBlock(block: Block): Block {
  const statements = block.some(isDo) ? block.flatMap(withoutScope) : block;
  if (!statements.some(isTemporary)) return statements.map(nameLoopVariable);
  const reversed: Statement[] = [];
  /** How many of the later statements need each name. */
  const users = new Map<string, number>();
  for (const node of statements.map(nameLoopVariable).toReversed()) {
    const index = reversed.findLastIndex(isCode);
    const next = reversed[index];
    if (node.kind === "declare") {
      const once = users.get(node.name) === 1;
      users.delete(node.name);
      if (node.temporary && node.keyword === "let" && once && next && isUsedFirst(next, node)) {
        reversed[index] = renameFree(next, node.name, node.value);
        for (const name of usageOf(node).needs) users.set(name, (users.get(name) ?? 0) + 1);
        continue;
      }
    }
    for (const name of usageOf(node).needs) users.set(name, (users.get(name) ?? 0) + 1);
    reversed.push(node);
  }
  return reversed.reverse();
}

/** Whether the statement evaluates the variable exactly once, and before it does anything else that shows. */
function isUsedFirst(statement: Statement, { name, value }: NodeOf<"declare">): boolean {
  let uses = 0;
  visit(statement, (node) => void (uses += Number(node.kind === "variable" && node.name === name)));
  const reaches = (node: Statement): boolean => {
    if (node.kind === "variable") return node.name === name;
    if (isFrame(node) || node.kind === "while" || node.kind === "try") return false;
    // The file is emptied before the arguments are evaluated, and the value may read it.
    const empties =
      node.kind === "redirected" &&
      node.redirections.some(({ target }) => target.kind !== "string" || target.value !== "/dev/null");
    if (empties) return false;
    const children: Expr[] = [];
    mapChildren(node, { expr: (child) => (children.push(child), child), block: (child) => child });
    const position = children.findIndex((child) => usageOf(child).needs.has(name));
    const child = children[position];
    const conditional =
      position > 0 &&
      (node.kind === "match" || (node.kind === "binary" && ["and", "or"].includes(node.operator)));
    // In a later stage it would receive the pipeline's input.
    const piped =
      position > 0 &&
      node.kind === "pipeline" &&
      !isCheap(value) &&
      contains(value, (each) => each.kind === "external");
    return (
      child !== undefined &&
      !conditional &&
      !piped &&
      children.slice(0, position).every(isCheap) &&
      reaches(child)
    );
  };
  // A value with statements of its own reads better on its own line.
  const isLong = contains(
    value,
    (node) => node.kind === "subexpression" || (node.kind === "try" && node.body.length > 2),
  );
  // Nushell parses a loop's items with the loop's variable in scope.
  if (statement.kind === "for" && mentions(value, statement.name)) return false;
  const changesInput = [...usageOf(value).writes].some((written) => usageOf(statement).needs.has(written));
  return (
    uses === 1 &&
    !changesInput &&
    reaches(statement) &&
    (!isLong || (statement.kind === "declare" && statement.value.kind === "variable"))
  );
}

/** `for item in list { let name = $item; ... }` is `for name in list { ... }`. */
function nameLoopVariable(node: Statement): Statement {
  if (node.kind !== "for") return node;
  const named = takeName(node.name, node.body);
  // Nushell parses the items with the loop's variable in scope.
  return named && !mentions(node.items, named.name) ? { ...node, ...named } : node;
}

/** If a block uses a variable only to give it another name, that name and the block without the `let`. */
export function takeName(
  bound: string,
  body: Block,
  anywhere = false,
): { name: string; body: Block } | undefined {
  const index = body.findIndex((node) => usageOf(node).needs.has(bound));
  const naming = body[index];
  if (naming?.kind !== "declare" || naming.keyword !== "let" || naming.value.kind !== "variable")
    return undefined;
  const [before, later] = [body.slice(0, index), body.slice(index + 1)];
  const clashes = before.some(
    (node) => usageOf(node).needs.has(naming.name) || (node.kind === "declare" && node.name === naming.name),
  );
  if ((!anywhere && before.some(isCode)) || clashes || usageOf(later).needs.has(bound)) return undefined;
  return { name: naming.name, body: [...before, ...later] };
}

/** The statements of a `do` whose scope turned out to hold nothing. */
function withoutScope(node: Statement): Block {
  const block = isDo(node) ? node.args[0] : undefined;
  if (block?.kind !== "closure" || !block.scopeOnly || block.body.some(({ kind }) => kind === "declare"))
    return [node];
  return contains(block.body, ({ kind }) => kind === "return", true) ? [node] : block.body;
}

function unwrap(node: Expr): Expr {
  if (node.kind !== "closure" && node.kind !== "subexpression" && !isDo(node)) return node;
  const [value, ...more] = withoutScope(node);
  if (value && value !== node && more.length === 0 && isExpr(value))
    return { ...value, origin: value.origin ?? node.origin };
  if (node.kind === "closure" && node.parameters.length === 1 && node.parameters[0]) {
    const named = takeName(node.parameters[0].name, node.body);
    return named
      ? { ...node, parameters: [{ ...node.parameters[0], name: named.name }], body: named.body }
      : node;
  }
  const [only, ...others] = node.kind === "subexpression" ? node.body : [];
  const [result, ...later] = others;
  if (
    only?.kind === "declare" &&
    result?.kind === "variable" &&
    result.name === only.name &&
    later.length === 0
  )
    return only.value;
  return only && others.length === 0 && isExpr(only) ? { ...only, origin: only.origin ?? node.origin } : node;
}
