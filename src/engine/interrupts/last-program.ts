/** A program that takes over the process meets Ctrl-C by itself, and its status is the script's. */
import type { Block, Expr, NodeOf, Statement } from "../../nu/ast.js";
import { isCode } from "../../nu/build.js";
import { mapChildren } from "../../nu/walk.js";
import { isSlowProgram } from "./programs.js";

/** `exec` would take this for a request for its own help. */
function asksForHelp(argument: Expr): boolean {
  return argument.kind === "string" && /^(--help|-[^-]*h)/.test(argument.value);
}

function canTakeOver(node: NodeOf<"external">): boolean {
  const isPlain = node.command.kind === "string" && node.via === undefined;
  return isPlain && isSlowProgram(node) && !node.args.some(asksForHelp);
}

/** It ends the script as reaching the end does. */
function endsWell(node: Statement): boolean {
  if (node.kind !== "call" || node.name !== "exit") return node.kind === "null";
  return node.args.every((status) => status.kind === "int" && status.value === 0n);
}

/** Starts each program after which the block has nothing left to do with `exec`. */
export function endingInExec(block: Block): Block {
  const index = block.findLastIndex((node) => isCode(node) && !endsWell(node) && node.kind !== "def");
  const [before, last, after] = [block.slice(0, index), block[index], block.slice(index + 1)];
  if (last?.kind === "external" && canTakeOver(last))
    return [...before, { ...last, via: "exec" }, ...after.filter((node) => !endsWell(node))];
  if (last?.kind !== "if" && last?.kind !== "match") return block;
  return [...before, mapChildren(last, { expr: (child) => child, block: endingInExec }), ...after];
}
