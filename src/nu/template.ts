/**
 * Tagged templates that build the Nushell tree from Nushell text: nu`${input} | lines | first ${count}`.
 * Holes are nodes and literals, so what fills them never becomes code.
 */
import type { Expr, Statement } from "./ast.js";
import { type Build, Filling, type Hole, blockValue } from "./template/holes.js";
import { Scanner } from "./template/scanner.js";
import { parseTemplate } from "./template/statements.js";

export type { Hole };

const parsed = new WeakMap<TemplateStringsArray, Build<Statement[]>>();

/** Statements, separated by line breaks or `;`. */
export function nuBlock(strings: TemplateStringsArray, ...holes: readonly Hole[]): Statement[] {
  let build = parsed.get(strings);
  if (!build) parsed.set(strings, (build = parseTemplate(new Scanner(strings.raw))));
  return build(new Filling(strings.raw, holes));
}

/** One expression or pipeline. Several statements give a subexpression. */
export function nu(strings: TemplateStringsArray, ...holes: readonly Hole[]): Expr {
  return blockValue(nuBlock(strings, ...holes));
}
