/** Marks the code of a sourced file in a script's translation, so that a project can move it to a file of its own. */
import type { Block, Expr, Statement } from "../nu/ast.js";
import { call, str } from "../nu/build.js";

/** `definitions`: the file only defines functions, so it can be loaded anywhere. `repeat`: it was loaded before. */
export type Opening = "code" | "definitions" | "repeat";

export interface Mark {
  readonly edge: "begin" | "end";
  readonly opening: Opening;
  readonly path: string;
}

const MARK = "\x01";

export function inSection(path: string, opening: Opening, body: Block): Block {
  const mark = (edge: Mark["edge"]): Expr => call(MARK, str(JSON.stringify({ edge, opening, path })));
  return [mark("begin"), ...body, mark("end")];
}

export function markOf(node: Statement): Mark | undefined {
  const [text] = node.kind === "call" && node.name === MARK ? node.args : [];
  return text?.kind === "string" ? (JSON.parse(text.value) as Mark) : undefined;
}
