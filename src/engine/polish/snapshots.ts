/** A closure cannot capture a `mut`, so it is given a `let` copy that is made just before it. */
import type { Block, Expr, Statement } from "../../nu/ast.js";
import { after, declare, variable } from "../../nu/build.js";
import { contains, isFrame, mapChildren, mentions } from "../../nu/walk.js";
import { usageOf, withMutables } from "./usage.js";

/** Renames the uses of a variable that refer to the outer one. */
export function renameFree<Node extends Statement>(node: Node, from: string, to: Expr): Node {
  if (!usageOf(node).needs.has(from)) return node;
  if (node.kind === "variable") return { ...to, origin: to.origin ?? node.origin } as Node;
  const shadowed = node.kind === "for" && node.name === from;
  return mapChildren(node, {
    expr: (child) => renameFree(child, from, to),
    block: (body) => (shadowed ? body : renameInBlock(body, from, to)),
  });
}

export function renameInBlock(body: Block, from: string, to: Expr): Block {
  const end = body.findIndex((node) => node.kind === "declare" && node.name === from);
  return body.map((node, index) => (end < 0 || index <= end ? renameFree(node, from, to) : node));
}

export function copyCapturedVariables(body: Block, outer: ReadonlySet<string> = new Set()): Block {
  const current = new Set<string>();
  return withMutables(body, outer, (node, mutable) => {
    const statements = inStatement(node, mutable);
    // An earlier statement's copy serves until its variable changes.
    const copies = statements.slice(0, -1).filter((copy) => !current.has(copyKey(copy)));
    for (const copy of copies) current.add(copyKey(copy));
    const changed =
      current.size === 0 ? [] : [...usageOf(node).writes, ...(node.kind === "declare" ? [node.name] : [])];
    for (const key of current) if (changed.some((name) => key.split(" ").includes(name))) current.delete(key);
    return [...copies, ...statements.slice(-1)];
  });
}

/** The names of a copy and of its variable. */
function copyKey(copy: Statement): string {
  return copy.kind === "declare" && copy.value.kind === "variable" ? `${copy.name} ${copy.value.name}` : "";
}

function isMutableDeclaration(node: Statement): boolean {
  return node.kind === "declare" && node.keyword === "mut";
}

const WORD_HOLDERS = new Set(["call", "external", "list", "interpolation"]);

function inStatement(statement: Statement, mutable: ReadonlySet<string>): Block {
  const usage = mutable.size > 0 ? usageOf(statement) : undefined;
  const mayCapture = usage && [...usage.needs, ...usage.writes].some((name) => mutable.has(name));
  if (!mayCapture && !contains(statement, isMutableDeclaration)) return [statement];
  const copies = new Map<string, Statement>();

  function inFrame<Node extends Statement>(frame: Node): Node {
    let renamed = frame;
    for (const name of usageOf(frame).needs) {
      if (!mutable.has(name)) continue;
      let copy = `${name}_now`;
      while (mentions(statement, copy)) copy += "_";
      copies.set(copy, { ...declare("let", copy, variable(name)), origin: statement.origin });
      renamed = renameFree(renamed, name, variable(copy));
    }
    return inNode(renamed, new Set());
  }

  function inNode<Node extends Statement>(node: Node, visible: ReadonlySet<string>): Node {
    if (isFrame(node) && visible.size > 0 && node !== statement && visible === mutable) return inFrame(node);
    const inner =
      node.kind === "for" && visible.has(node.name)
        ? new Set([...visible].filter((name) => name !== node.name))
        : visible;
    const assigned: string[] = [];
    const hasWords = WORD_HOLDERS.has(node.kind) && usageOf(node).writes.size > 0;
    const expr = (child: Expr): Expr => {
      // As in `f $((n++)) "$(g $n)"`, an earlier word has changed what this one reads.
      const isStale = assigned.some((name) => usageOf(child).needs.has(name));
      if (hasWords) assigned.push(...usageOf(child).writes);
      if (isStale && child.kind === "spread") return { ...child, value: enclosed(child.value, visible) };
      return isStale || isRepeated(node, child) ? enclosed(child, visible) : inNode(child, visible);
    };
    return mapChildren(node, { expr, block: (body) => copyCapturedVariables(body, inner) });
  }

  const rewritten = statement.kind === "def" ? inFrame(statement) : inNode(statement, mutable);
  return [...copies.values(), rewritten];
}

/** The copy must be made at the child itself where it runs again, or after something that assigns. */
function isRepeated(parent: Statement, child: Expr): boolean {
  if (parent.kind === "while") return true;
  return parent.kind === "binary" && child === parent.right && usageOf(parent.left).writes.size > 0;
}

function enclosed(expr: Expr, mutable: ReadonlySet<string>): Expr {
  const statements = inStatement(expr, mutable);
  return after(statements.slice(0, -1), statements.at(-1) as Expr);
}
