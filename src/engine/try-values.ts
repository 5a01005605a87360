/**
 * After a `try` whose value is used, Nushell 0.115 captures the output of the next command too, so a program's
 * output is lost. A command that passes the value on takes that place; `collect` is a keyword, and does not.
 */
import type { Block, Expr, NodeOf, Statement } from "../nu/ast.js";
import { call, isCode, NULL, pipe } from "../nu/build.js";
import { contains, mapChildren } from "../nu/walk.js";

function passedOn(node: NodeOf<"try">): Expr {
  const fallback = node.catch?.kind === "closure" ? node.catch.body.at(-1) : undefined;
  if (fallback?.kind === "bool") return pipe(node, call("into bool"));
  const last = fallback && "stages" in fallback ? fallback.stages.at(-1) : fallback;
  const isStatus = last?.kind === "call" && last.name === "failure-status";
  return pipe(node, isStatus ? call("into int") : call("default", NULL));
}

function needsPassing(stages: readonly Expr[], stage: Expr, isUsed: boolean): boolean {
  const next = stages[stages.indexOf(stage) + 1];
  return next ? next.kind !== "call" || next.name === "collect" : isUsed;
}

function inBlock(block: Block, isUsed: boolean): Block {
  const last = block.findLast(isCode);
  return block.map((node) => inNode(node, isUsed && node === last));
}

function inNode<Node extends Statement>(node: Node, isUsed: boolean): Node {
  const yields = isUsed && ["if", "match", "subexpression"].includes(node.kind);
  const mapped: Statement = mapChildren(node, {
    expr: (child) => inNode(child, node.kind !== "pipeline" || needsPassing(node.stages, child, isUsed)),
    block: (block) => inBlock(block, yields),
  });
  return (isUsed && mapped.kind === "try" ? passedOn(mapped) : mapped) as Node;
}

export function passOnTryValues(body: Block): Block {
  return contains(body, ({ kind }) => kind === "external") ? inBlock(body, false) : body;
}
