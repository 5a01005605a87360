/** `while [ $# -gt 0 ]; do ...; shift; done` is a `for`, if each round takes one argument and none is read afterwards. */
import type { Block, Expr, NodeOf, Statement } from "../../nu/ast.js";
import { isCode, stagesOf, variable } from "../../nu/build.js";
import { printInline } from "../../nu/print.js";
import { contains, mapChildren, mentions, transform } from "../../nu/walk.js";
import { takeName } from "./inline.js";
import { usesName } from "./renamed.js";
import { alternatives, assignedName, isJump, usageOf } from "./usage.js";

function isShift(node: Statement | undefined, list: string): boolean {
  return (
    node?.kind === "assign" &&
    assignedName(node) === list &&
    node.trailingComment === undefined &&
    printInline(node.value) === `$${list} | skip`
  );
}

/** The block without the one `shift` that each way through it ends in, unless it leaves the loop. */
function withoutFinalShift(
  block: Block,
  list: string,
  leaves: (node: Statement) => boolean,
): Block | undefined {
  const last = block.findLast(isCode);
  if (!last) return undefined;
  if (isShift(last, list)) return block.filter((node) => node !== last);
  if (leaves(last)) return block;
  const paths = new Map(alternatives(last)?.map((path) => [path, withoutFinalShift(path, list, leaves)]));
  if (paths.size === 0 || [...paths.values()].includes(undefined)) return undefined;
  const stripped = mapChildren(last, { expr: (child) => child, block: (path) => paths.get(path) ?? path });
  return block.map((node) => (node === last ? stripped : node));
}

function asFor(loop: NodeOf<"while">, list: string, ending: ReadonlySet<string>): Statement | undefined {
  const item = ["arg", "argument"].find((name) => !usesName(loop.body, name));
  if (item === undefined) return undefined;
  const isFirst = (node: Expr): boolean =>
    node.kind === "member" &&
    /^\.0\??$/.test(printInline(node).slice(list.length + 1)) &&
    mentions(node.target, list);
  const named = transform(loop.body, {
    expr: (node) => (isFirst(node) ? { ...variable(item), origin: node.origin } : node),
  });
  const [, second] = named.filter(isCode);
  const isTakenAtOnce =
    second !== undefined &&
    isShift(second, list) &&
    named.find(isCode)?.kind === "declare" &&
    !mentions(named.slice(named.indexOf(second)), item);
  const leaves = (node: Statement): boolean =>
    isJump(node) || (node.kind === "call" && ending.has(node.name));
  // A `continue` that comes before the `shift` would take the same argument again.
  const body = isTakenAtOnce
    ? named.filter((node) => node !== second)
    : !contains(named, ({ kind }) => kind === "continue") && withoutFinalShift(named, list, leaves);
  if (!body || mentions(body, list) || usageOf(body).writes.has(item)) return undefined;
  const { origin, trailingComment } = loop;
  return {
    kind: "for",
    items: variable(list),
    name: item,
    body,
    ...takeName(item, body),
    origin,
    trailingComment,
  };
}

/** `ending` are the commands that never return. */
export function withoutShifting(block: Block, ending: ReadonlySet<string>): Block {
  const at = block.findLastIndex(
    (node) => node.kind === "while" && /^\$\w+ \| is-not-empty$/.test(printInline(node.condition)),
  );
  const loop = block[at];
  const source = loop?.kind === "while" ? stagesOf(loop.condition)[0] : undefined;
  if (loop?.kind !== "while" || source?.kind !== "variable") return block;
  const list = source.name;
  const start = block.findLastIndex(
    (node, index) => index < at && node.kind === "declare" && node.name === list,
  );
  const first = block[start];
  const rewritten = !mentions(block.slice(at + 1), list) && asFor(loop, list, ending);
  if (first?.kind !== "declare" || !rewritten) return block;
  const result = block.with(at, rewritten);
  if (usageOf(result.slice(start + 1)).writes.has(list)) return result;
  const isCopy = printInline(first.value) === `$${list}` && first.trailingComment === undefined;
  return isCopy
    ? result.toSpliced(start, 1)
    : result.with(start, { ...first, keyword: "let", type: undefined });
}
