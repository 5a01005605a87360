/** Which values of a variable are ever read. */
import type { Block, Expr, Statement } from "../../../src/nu/ast.js";
import { isExpr } from "../../../src/nu/build.js";
import { contains, visit } from "../../../src/nu/walk.js";

/** Whether a variable is read after a block: when it runs to its end, and when it leaves by a jump. */
export interface Afterwards {
  readonly end: boolean;
  readonly jump: boolean;
}

export const NEVER: Afterwards = { end: false, jump: false };

function binds(node: Statement, name: string): boolean {
  if (node.kind !== "closure") return false;
  return (
    node.parameters.some((parameter) => parameter.name === name) ||
    contains(node.body, (inner) => inner.kind === "declare" && inner.name === name)
  );
}

/** How often a tree mentions a variable, leaving out closures that have one of that name. */
export function mentionCount(root: Statement | Block, name: string): number {
  let count = 0;
  visit(root, (node) => {
    if (node.kind === "variable" && node.name === name) count++;
    if (node.kind !== "for" || node.name !== name) return !binds(node, name);
    count += mentionCount(node.items, name);
    return false;
  });
  return count;
}

export function targetOf(node: Statement | undefined): string | undefined {
  return node?.kind === "assign" && node.target.kind === "variable" ? node.target.name : undefined;
}

export function assigns(root: Statement | Block, name: string): boolean {
  let found = false;
  visit(root, (node) => {
    found ||= targetOf(node) === name;
    return node.kind !== "closure" && !(node.kind === "for" && node.name === name);
  });
  return found;
}

/** The expression that a statement evaluates first. */
export function headOf(node: Statement): Expr | undefined {
  if (node.kind === "if" || node.kind === "while") return node.condition;
  if (node.kind === "for") return node.items;
  if (isExpr(node)) return node;
  return node.kind === "assign" || node.kind === "declare" || node.kind === "return" ? node.value : undefined;
}

export function mapBlocks(node: Statement, map: (body: Block) => Block): Statement {
  if (node.kind === "if")
    return { ...node, then: map(node.then), otherwise: node.otherwise && map(node.otherwise) };
  return node.kind === "for" || node.kind === "while" || node.kind === "loop"
    ? { ...node, body: map(node.body) }
    : node;
}

export function isLive(block: Block, name: string, after: Afterwards): boolean {
  return block.reduceRight((end, node) => isLiveAt(node, name, { ...after, end }), after.end);
}

function isLiveAt(node: Statement, name: string, after: Afterwards): boolean {
  const head = headOf(node);
  if (head && mentionCount(head, name) > 0) return true;
  switch (node.kind) {
    case "if":
      return isLive(node.then, name, after) || isLive(node.otherwise ?? [], name, after);
    case "for":
    case "while":
    case "loop":
      return after.end || (!(node.kind === "for" && node.name === name) && isLive(node.body, name, NEVER));
    case "break":
    case "continue":
      return after.jump;
    case "return":
      return false;
    default:
      return after.end && targetOf(node) !== name;
  }
}

/** What holds after the blocks inside a statement, given what holds after the statement. */
export function afterInner(node: Statement, name: string, after: Afterwards): Afterwards {
  if (node.kind === "if") return after;
  const isRead =
    !(node.kind === "for" && node.name === name) &&
    isLiveAt(node.kind === "for" ? { kind: "loop", body: node.body } : node, name, after);
  return { end: isRead, jump: isRead };
}
