import type { Block } from "../../src/nu/ast.js";
import { isCode, pipe } from "../../src/nu/build.js";

/** The last pipeline's list or table is the script's value, which Nushell shows unless a definition follows it. */
export function returningTable(body: Block): Block {
  const last = body.findLast(isCode);
  const [first, ...others] = last?.kind === "pipeline" ? last.stages : [];
  const printing = others.at(-1);
  if (!first || printing?.kind !== "call" || printing.name !== "print" || printing.args.length > 0)
    return body;
  return body.map((node) =>
    node === last ? { ...pipe(first, ...others.slice(0, -1)), trailingComment: node.trailingComment } : node,
  );
}
