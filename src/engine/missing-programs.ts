/** Bash ends with 127 at a program that is not installed, and Nushell with 1. */
import type { Block, Statement } from "../nu/ast.js";
import { call } from "../nu/build.js";

const MARK = "\x02";

/** Tells `link` that a program may be missing, so that the `catch` around it gives 127. It is never printed. */
export function missingProgramMark(): Block {
  return [call(MARK)];
}

export function isMissingProgramMark(node: Statement): boolean {
  return node.kind === "call" && node.name === MARK;
}
