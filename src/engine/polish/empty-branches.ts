/** An `if` loses the branches that came to nothing, as one that only held `set -x` does. */
import type { Block, NodeOf, Statement } from "../../nu/ast.js";
import { comment, ifElse, isCode, not } from "../../nu/build.js";

import { isHarmless } from "../temporaries.js";

/** `if true { ... }`. A branch that is never taken stays, as the author may want it back. */
function isCertain(node: NodeOf<"if">): boolean {
  const { condition, then, otherwise } = node;
  return (
    condition.kind === "bool" && condition.value && !otherwise && then.every(({ kind }) => kind !== "declare")
  );
}

function shortened(node: Statement, isValue: boolean): Block {
  if (node.kind === "if" && isCertain(node))
    return [...(node.trailingComment === undefined ? [] : [comment(node.trailingComment)]), ...node.then];
  if (node.kind !== "if" || node.then.length > 0) return [node];
  const { condition, otherwise = [], origin, trailingComment } = node;
  if (otherwise.length > 0) return [{ ...ifElse(not(condition), otherwise), origin, trailingComment }];
  return isHarmless(condition) && !isValue && trailingComment === undefined ? [] : [node];
}

export function dropEmptyBranches(block: Block): Block {
  if (!block.some((node) => node.kind === "if" && (node.then.length === 0 || isCertain(node)))) return block;
  // Without it, the statement before would give the block's value.
  const last = block.filter(isCode).length > 1 ? block.findLast(isCode) : undefined;
  return block.flatMap((node) => shortened(node, node === last));
}
