/**
 * After a `try` whose value is used, Nushell 0.115 captures the output of the next command too, so a program's
 * output is lost. A command that passes the value on takes that place; `collect` is a keyword, and does not.
 */
import { hasCommand } from "./command-index.js";
import type { Block, Expr, NodeOf, Statement } from "../nu/ast.js";
import { call, isCode, NULL, pipe } from "../nu/build.js";
import { contains, mapChildren } from "../nu/walk.js";
import { OWN_COMMAND } from "./polish/usage.js";

function passedOn(node: NodeOf<"try">): Expr {
  const fallback = node.catch?.kind === "closure" ? node.catch.body.at(-1) : undefined;
  if (fallback?.kind === "bool") return pipe(node, call("into bool"));
  const last = fallback && "stages" in fallback ? fallback.stages.at(-1) : fallback;
  const isStatus =
    (last?.kind === "call" && last.name === "failure-status") || node.body.at(-1)?.kind === "int";
  return pipe(node, isStatus ? call("into int") : call("default", NULL));
}

function needsPassing(stages: readonly Expr[], stage: Expr, isUsed: boolean): boolean {
  const next = stages[stages.indexOf(stage) + 1];
  return next ? next.kind !== "call" || next.name === "collect" : isUsed;
}

/** A command of Nushell's that starts the block takes the capture on itself, and does not mind. */
function absorbs(node: Statement | undefined): boolean {
  const runsProgram = (each: Statement): boolean =>
    each.kind === "external" || (each.kind === "call" && each.name.startsWith(OWN_COMMAND));
  if (node?.kind === "if") return node.condition.kind === "pipeline" && absorbs(node.condition);
  if (node?.kind === "pipeline")
    return node.stages.some(({ kind }) => kind === "call") && !contains(node, runsProgram);
  return node?.kind === "call" && /^(print|exit)$/.test(node.name) && !contains(node, runsProgram);
}

/** The `try` of this statement whose value needs no passing on, given what runs next. */
function absorbedIn(node: Statement, next: Statement | undefined): Expr | undefined {
  if (node.kind === "declare" || node.kind === "assign") return absorbs(next) ? node.value : undefined;
  if (node.kind !== "if") return undefined;
  const isNegated = node.condition.kind === "not";
  const tested = node.condition.kind === "not" ? node.condition.operand : node.condition;
  const result = tested.kind === "try" ? tested.body.at(-1) : undefined;
  if (result?.kind !== "bool" || !result.value) return undefined;
  const following = isNegated ? (node.otherwise?.find(isCode) ?? next) : node.then.find(isCode);
  return absorbs(following) ? tested : undefined;
}

function inBlock(block: Block, isUsed: boolean): Block {
  const code = block.filter(isCode);
  let index = 0;
  return block.map((node) => {
    if (!isCode(node)) return node;
    const next = code[++index];
    return inNode(node, isUsed && !next, absorbedIn(node, next));
  });
}

function inNode<Node extends Statement>(node: Node, isUsed: boolean, absorbed?: Expr): Node {
  if (node.kind === "def" && !hasCommand(node.body, ({ kind }) => kind === "try")) return node;
  const yields = isUsed && ["if", "match", "subexpression"].includes(node.kind);
  const mapped: Statement = mapChildren(node, {
    expr: (child) =>
      inNode(child, node.kind !== "pipeline" || needsPassing(node.stages, child, isUsed), absorbed),
    block: (block) => inBlock(block, yields),
  });
  return (isUsed && mapped.kind === "try" && node !== absorbed ? passedOn(mapped) : mapped) as Node;
}

export function passOnTryValues(body: Block): Block {
  return hasCommand(body, ({ kind }) => kind === "external") ? inBlock(body, false) : body;
}
