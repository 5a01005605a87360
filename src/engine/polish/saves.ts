/** Texts that are saved to one file in a row, as by `{ echo a; echo b; } > file`, are saved as one. */
import type { Block, Expr, NodeOf, Statement } from "../../nu/ast.js";
import { concat, pipe } from "../../nu/build.js";
import { printInline } from "../../nu/print.js";
import { transform } from "../../nu/walk.js";
import { isCheap } from "../temporaries.js";

interface Saving {
  readonly text: Expr;
  readonly save: NodeOf<"call">;
  readonly appends: boolean;
  readonly path: string;
}

function savingOf(node: Statement | undefined): Saving | undefined {
  if (node?.kind !== "pipeline" || node.stages.length > 2 || node.trailingComment !== undefined)
    return undefined;
  const [text, save] = node.stages;
  if (save?.kind !== "call" || save.name !== "save") return undefined;
  const [flag, path] = save.args;
  const isText = text?.kind === "string" || text?.kind === "interpolation";
  if (!isText || flag?.kind !== "bare" || !path || !isCheap(text) || !isCheap(path)) return undefined;
  return { text, save, appends: flag.text === "--append", path: printInline(path) };
}

function mergeIn(block: Block): Block {
  const merged: Statement[] = [];
  for (const node of block) {
    const later = savingOf(node);
    const earlier = later?.appends ? savingOf(merged.at(-1)) : undefined;
    if (!later || earlier?.path !== later.path) {
      merged.push(node);
      continue;
    }
    const text = concat([earlier.text, later.text]);
    const styled: Expr =
      text.kind === "string" || text.kind === "interpolation" ? { ...text, style: "lines" } : text;
    const isOpening = earlier.text.kind === "string" && earlier.text.value === "";
    merged.push({ ...pipe(isOpening ? later.text : styled, earlier.save), origin: merged.pop()?.origin });
  }
  return merged;
}

export function mergeSaves(body: Block): Block {
  return transform(body, { block: mergeIn });
}
