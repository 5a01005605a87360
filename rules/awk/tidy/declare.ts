/** Declares each variable in the innermost block that will do, as `let` wherever it need not be `mut`. */
import type { Block, Expr, NodeOf, Statement } from "../../../src/nu/ast.js";
import { concat, declare, variable } from "../../../src/nu/build.js";
import { transform } from "../../../src/nu/walk.js";
import { assigns, headOf, isLive, mapBlocks, mentionCount, NEVER, targetOf } from "./liveness.js";

function mutable(name: string, value: Expr, initial: Expr): NodeOf<"declare"> {
  return { ...declare("mut", name, value), ...(initial.kind === "null" && { type: "any" }) };
}

/** Whether every value that the statement gives the variable is also read only in the same inner block. */
function keepsInside(node: Statement, name: string): boolean {
  const head = headOf(node);
  let isInside = targetOf(node) === undefined && !(head && mentionCount(head, name) > 0);
  mapBlocks(node, (body) => ((isInside &&= !isLive(body, name, NEVER)), body));
  return isInside;
}

/** `isBound`: a loop or a closure has already given the variable its first value. */
export function declareVariable(block: Block, name: string, initial: Expr, isBound = false): Block {
  if (!assigns(block, name)) return block;
  const users = block.filter((node) => mentionCount(node, name) > 0);
  if (!isBound && users.every((node) => keepsInside(node, name)))
    return block.map((node) =>
      users.includes(node) ? mapBlocks(node, (body) => declareVariable(body, name, initial)) : node,
    );
  const changesInside = (node: Statement): boolean => targetOf(node) !== name && assigns(node, name);
  const firstChange = block.findIndex(changesInside);
  const settled = firstChange < 0 ? block.length : firstChange;
  const last =
    firstChange < 0 ? -1 : block.slice(0, settled).findLastIndex((node) => targetOf(node) === name);
  return block.flatMap((node, at): Block => {
    if (at === firstChange && last < 0)
      return [mutable(name, isBound ? variable(name) : initial, initial), node];
    if (at >= settled || node.kind !== "assign" || targetOf(node) !== name) return [node];
    return [at === last ? mutable(name, node.value, initial) : declare("let", name, node.value)];
  });
}

/** `$x = $x + 1` as `$x += 1`. */
export function withCompoundAssignments(block: Block, isString: (name: string) => boolean): Block {
  const shortened = (node: Statement): Statement => {
    const name = targetOf(node);
    if (node.kind !== "assign" || name === undefined) return node;
    const { value } = node;
    const isTarget = (part: Expr | string | undefined): boolean =>
      typeof part === "object" && part.kind === "variable" && part.name === name;
    if (value.kind === "interpolation" && isTarget(value.parts[0]) && isString(name))
      return { ...node, operator: "+=", value: concat(value.parts.slice(1)) };
    if (value.kind !== "binary" || !isTarget(value.left)) return node;
    const { operator } = value;
    return operator === "+" || operator === "-" || operator === "*" || operator === "/"
      ? { ...node, operator: `${operator}=`, value: value.right }
      : node;
  };
  return transform(block, { block: (body) => body.map(shortened) });
}
