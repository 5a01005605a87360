/** The rows that a search goes through, from the `walk` helper. */
import { Declined } from "../../../src/declined.js";
import { isSingle } from "../../../src/engine/argument.js";
import { flags, listOrHere, quietFlag } from "../../../src/engine/paths.js";
import { IT, whereItems } from "../../../src/engine/patterns/where.js";
import type { ToolCall } from "../../../src/engine/tool.js";
import { asText } from "../../../src/engine/value.js";
import type { Expr } from "../../../src/nu/ast.js";
import { and, bare, str, variable } from "../../../src/nu/build.js";
import { nu } from "../../../src/nu/template.js";
import { contains } from "../../../src/nu/walk.js";
import { reaches } from "./expression.js";
import { leavesOf, type Node, type Search } from "./parse.js";
import type { Tests } from "./tests.js";

const DETAILS = /^(size|modified|accessed|mode|user|group|num_links|inode|target)$/;

/** The start path, if there is exactly one. */
export function onlyRoot({ roots }: Search): Expr | undefined {
  const [root, extra] = roots;
  if (!root) return str(".");
  return !extra && isSingle(root) ? asText(root) : undefined;
}

/** The rows for which `condition`, a test of `IT`, holds. */
export function walkRows(call: ToolCall, search: Search, tests: Tests, condition: Expr): Expr | Declined {
  const isDeep = isDeepEnough(search, tests, IT);
  if (isDeep instanceof Declined) return isDeep;
  const conditions = conjuncts(and(isDeep, condition));
  const leaves = leavesOf(search.expression);
  const rows = allRows(call, search, tests);
  if (rows instanceof Declined) return rows;
  if (!leaves.some(needsDetails)) return whereItems(rows, and(...conditions));
  // Details are slow to read, so the other tests go first.
  const early = whereItems(rows, and(...conditions.filter((each) => !readsDetails(each))));
  const detailed = nu`${early} | with-details ${flags({ long: leaves.some(needsLongListing) })}`;
  return whereItems(detailed, and(...conditions.filter(readsDetails)));
}

function allRows(call: ToolCall, search: Search, tests: Tests): Expr | Declined {
  const maxDepth = search.maxDepth && tests.depth(search.maxDepth);
  if (maxDepth instanceof Declined) return maxDepth;
  const prune = pruning(call, search, tests);
  if (prune instanceof Declined) return prune;
  const switches = [...(maxDepth ? [bare("--max-depth"), maxDepth] : []), ...quietFlag(call), ...prune];
  const order = search.depthFirst && nu`contents-first`;
  const walk = (root: Expr): Expr => nu`walk ${root} ${switches} | ${order}`;
  const root = onlyRoot(search);
  if (root) return walk(root);
  const each = variable(call.freshName("root"));
  return nu`${listOrHere(search.roots)} | each --flatten {|${each}| ${walk(each)} }`;
}

function conjuncts(condition: Expr): Expr[] {
  return condition.kind === "binary" && condition.operator === "and"
    ? [...conjuncts(condition.left), ...conjuncts(condition.right)]
    : [condition];
}

/** `-empty` counts as well, since it lists the path. */
function readsDetails(condition: Expr): boolean {
  return contains(condition, (node) =>
    node.kind === "member"
      ? DETAILS.test(String(node.path.at(-1)?.key))
      : node.kind === "call" && node.name === "is-empty-entry",
  );
}

function isDeepEnough({ minDepth }: Search, tests: Tests, row: Expr): Expr | Declined {
  if (!minDepth) return nu`true`;
  const depth = tests.depth(minDepth);
  return depth instanceof Declined ? depth : nu`${row}.depth >= ${depth}`;
}

function pruning(call: ToolCall, search: Search, tests: Tests): Expr[] | Declined {
  if (search.depthFirst) return [];
  const folder = variable(call.freshName("folder"));
  const condition = reaches(
    search.expression,
    ({ kind }) => kind === "prune",
    (test) => tests.condition(test, folder),
  );
  if (condition instanceof Declined) return condition;
  if (condition.kind === "bool" && !condition.value) return [];
  if (readsDetails(condition)) return new Declined("its -prune depends on more than names and types");
  if (search.roots.some(({ known }) => known === "/"))
    return new Declined("Nushell would still read the folders that it prunes");
  const isDeep = isDeepEnough(search, tests, folder);
  if (isDeep instanceof Declined) return isDeep;
  return [bare("--prune"), nu`{|${folder}| ${and(isDeep, condition)} }`];
}

export function needsDetails(leaf: Node): boolean {
  if (needsLongListing(leaf)) return true;
  if (leaf.kind === "print") return /%-?\d*[sT]/.test(leaf.format);
  return leaf.kind === "test" && /^-(size|mtime|mmin|newer|newermt)$/.test(leaf.name);
}

export function needsLongListing(leaf: Node): boolean {
  if (leaf.kind === "print") return /%-?\d*[ugnilA]/.test(leaf.format);
  return leaf.kind === "test" && /^-(perm|user|group|links|inum|i?lname|atime|amin)$/.test(leaf.name);
}
