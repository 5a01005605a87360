/** Finds the comments that must move with a statement. */
import type { Block } from "../nu/ast.js";
import { isCode } from "../nu/build.js";

/** Where the comments start that stand right above the statement that follows `before`. */
export function commentStart(before: Block): number {
  return before.findLastIndex(({ kind }) => kind !== "comment") + 1;
}

/** A function's description may be set apart from it. A comment that clings to the code above belongs there. */
export function descriptionStart(before: Block): number {
  const afterCode = before.findLastIndex(isCode) + 1;
  const gap = before.slice(afterCode);
  const apart = afterCode === 0 ? 0 : gap.findIndex(({ kind }) => kind === "blank");
  const first = gap.findIndex(({ kind }, index) => kind === "comment" && index >= apart);
  return apart < 0 || first < 0 ? commentStart(before) : afterCode + first;
}
