/** The rows that a search goes through, from the `walk` helper. */
import { isSingle } from "../../../src/engine/argument.js";
import type { ToolCall } from "../../../src/engine/tool.js";
import { asText } from "../../../src/engine/value.js";
import type { Expr } from "../../../src/nu/ast.js";
import { and, bare, str, variable } from "../../../src/nu/build.js";
import { nu } from "../../../src/nu/template.js";
import { IT, whereItems } from "../../patterns/where.js";
import { flags, listOrHere, quietFlag } from "../paths.js";
import { leavesOf, reaches } from "./expression.js";
import type { Node, Search } from "./parse.js";
import type { Tests } from "./tests.js";

/** The start path, if there is exactly one. */
export function onlyRoot({ roots }: Search): Expr | undefined {
  const [root, extra] = roots;
  if (!root) return str(".");
  return !extra && isSingle(root) ? asText(root) : undefined;
}

export function walkRows(call: ToolCall, search: Search, tests: Tests): Expr {
  const switches = [
    ...(search.maxDepth ? [bare("--max-depth"), tests.depth(search.maxDepth)] : []),
    ...flags({ long: leavesOf(search.expression).some(needsLongListing) }),
    ...quietFlag(call),
    ...pruning(call, search, tests),
  ];
  const walk = (root: Expr): Expr => nu`walk ${root} ${switches} | ${search.depthFirst && nu`reverse`}`;
  const root = onlyRoot(search);
  const rows = root
    ? walk(root)
    : nu`${listOrHere(search.roots)} | existing ${quietFlag(call)} | each --flatten {|${"root"}| ${walk(variable("root"))} }`;
  return search.minDepth ? whereItems(rows, isDeepEnough(search, tests, IT)) : rows;
}

function isDeepEnough({ minDepth }: Search, tests: Tests, row: Expr): Expr {
  return minDepth ? nu`${row}.depth >= ${tests.depth(minDepth)}` : nu`true`;
}

function pruning(call: ToolCall, search: Search, tests: Tests): Expr[] {
  if (search.depthFirst) return [];
  const folder = variable(call.freshName("folder"));
  const condition = reaches(
    search.expression,
    ({ kind }) => kind === "prune",
    (test) => tests.condition(test, folder),
  );
  if (condition.kind === "bool" && !condition.value) return [];
  return [bare("--prune"), nu`{|${folder}| ${and(isDeepEnough(search, tests, folder), condition)} }`];
}

function needsLongListing(leaf: Node): boolean {
  if (leaf.kind === "print") return /%-?\d*[ugnilA]/.test(leaf.format);
  return leaf.kind === "test" && /^-(perm|user|group|links|inum|i?lname|atime|amin)$/.test(leaf.name);
}
