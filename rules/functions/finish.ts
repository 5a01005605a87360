/** A `def` needs no final `return`. */
import { sealed } from "../../src/engine/polish/guards.js";
import type { Block } from "../../src/nu/ast.js";
import { isCode } from "../../src/nu/build.js";

/** The last expression of a block is its value. */
export function withoutFinalReturn(block: Block): Block {
  const last = block.findLast(isCode);
  if (last?.kind === "return" && !last.value) return sealed(block.filter((node) => node !== last));
  return block.flatMap((node): Block => {
    if (node !== last) return [node];
    if (node.kind === "return" && node.value)
      return [
        { ...node.value, origin: node.value.origin ?? node.origin, trailingComment: node.trailingComment },
      ];
    if (node.kind === "if")
      return [
        {
          ...node,
          then: withoutFinalReturn(node.then),
          otherwise: node.otherwise && withoutFinalReturn(node.otherwise),
        },
      ];
    return [
      node.kind === "match"
        ? { ...node, arms: node.arms.map((arm) => ({ ...arm, body: withoutFinalReturn(arm.body) })) }
        : node,
    ];
  });
}
