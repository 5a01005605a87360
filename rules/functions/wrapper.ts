import type { Block, Statement } from "../../src/nu/ast.js";
import { external, isCode, str } from "../../src/nu/build.js";
/** The body of a function that is called as a program is. Every caller expects a stream, so no path may lack one. */
export function endingInProgram(block: Block): Block {
  const last = block.findLast(isCode);
  if (!last) return [...block, external(str("true"), [])];
  return block.map((node) => (node === last ? lastStatement(last) : node));
}

function lastStatement(node: Statement): Statement {
  if (node.kind === "if")
    return { ...node, then: endingInProgram(node.then), otherwise: endingInProgram(node.otherwise ?? []) };
  if (node.kind !== "match") return node;
  const isComplete = node.arms.some((arm) => arm.patterns.length === 0 && !arm.guard);
  const arms = isComplete ? node.arms : [...node.arms, { patterns: [], body: [] }];
  return { ...node, arms: arms.map((arm) => ({ ...arm, body: endingInProgram(arm.body) })) };
}
