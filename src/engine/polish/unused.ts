/** Drops the variables that nothing reads. One that has a comment is there for the reader, and stays. */
import type { Block, Statement } from "../../nu/ast.js";
import { isCode } from "../../nu/build.js";
import { mapChildren, transform, visit } from "../../nu/walk.js";
import { isHarmless } from "../temporaries.js";
import { dropEmptyBranches } from "./empty-branches.js";
import { sealed } from "./guards.js";
import { usageOf } from "./usage.js";

function nameGivenBy(node: Statement): string | undefined {
  if (node.kind === "declare") return node.name;
  return node.kind === "assign" && node.target.kind === "variable" ? node.target.name : undefined;
}

/** The names that are given values, all of them harmless, which nothing reads but other such values. */
function unreadNames(root: Block, isOwn: (name: string) => boolean): Set<string> {
  /** For each name, those that its harmless values read. */
  const sources = new Map<string, string[]>();
  const kept = new Set<string>();
  const inBlock = (block: Block): Block => {
    for (const [index, node] of block.entries()) {
      const name = nameGivenBy(node);
      const isDescribed =
        node.trailingComment !== undefined || (index > 1 && block[index - 1]?.kind === "comment");
      if (name !== undefined && isDescribed) kept.add(name);
      inNode(node);
    }
    return block;
  };
  const inNode = <Node extends Statement>(node: Node): Node => {
    const name = nameGivenBy(node);
    if (node.kind === "variable") kept.add(node.name);
    if (name === undefined || (node.kind !== "declare" && node.kind !== "assign"))
      return mapChildren(node, mapper);
    if (!isHarmless(node.value) || /^(_|.*__file)$/.test(name)) {
      kept.add(name);
      inNode(node.value);
      return node;
    }
    const read = sources.get(name) ?? [];
    sources.set(name, read);
    visit(node.value, (each) => void (each.kind === "variable" && read.push(each.name)));
    return node;
  };
  const mapper = { expr: inNode, block: inBlock };
  inBlock(root);
  for (const name of [...sources.keys()].filter((each) => !isOwn(each))) kept.add(name);
  for (const name of kept) for (const source of sources.get(name) ?? []) kept.add(source);
  return new Set([...sources.keys()].filter((name) => !kept.has(name)));
}

function without(root: Block, isOwn: (name: string) => boolean): Block {
  const unread = unreadNames(root, isOwn);
  if (unread.size === 0) return root;
  const isDead = (node: Statement | undefined): boolean => unread.has((node && nameGivenBy(node)) ?? "");
  const shorter = transform(root, {
    block(block) {
      if (!block.some(isDead)) return block;
      const rest = block.filter((node) => !isDead(node));
      return isDead(block.findLast(isCode)) ? sealed(rest) : rest;
    },
  });
  return without(transform(shorter, { block: dropEmptyBranches }), isOwn);
}

/** `local x=""` is idle where each later use comes after a `let x` of its own. */
function withoutHiddenStarts(body: Block): Block {
  const isIdle = (node: Statement, index: number): boolean =>
    node.kind === "declare" &&
    node.keyword === "let" &&
    ["string", "int", "bool", "null"].includes(node.value.kind) &&
    node.trailingComment === undefined &&
    !(index > 1 && body[index - 1]?.kind === "comment") &&
    body.slice(index + 1).some(isCode) &&
    !usageOf(body.slice(index + 1)).needs.has(node.name);
  const kept = body.filter((node, index) => !isIdle(node, index));
  return kept.length < body.length ? kept.slice(kept.findIndex(({ kind }) => kind !== "blank")) : body;
}

/** With `keepsTopLevel`, other code may read the variables outside any `def`. */
export function withoutUnused(file: Block, keepsTopLevel: boolean): Block {
  const inner = file.map((node) => {
    const body = node.kind === "def" && withoutHiddenStarts(without(node.body, () => true));
    return body && body !== node.body ? { ...node, body } : node;
  });
  const outer = inner.filter(({ kind }) => kind !== "def");
  const kept = new Set(keepsTopLevel ? outer.map(nameGivenBy) : []);
  const isOwn = (name: string): boolean => !kept.has(name);
  const unread = unreadNames(outer, isOwn);
  // Most of those are constants that a `def` reads, and a plain search is cheaper than another pass.
  if (unread.size > 0)
    visit(
      inner.filter(({ kind }) => kind === "def"),
      (node) => void (node.kind === "variable" && unread.delete(node.name)),
    );
  return unread.size === 0 ? inner : without(inner, isOwn);
}
