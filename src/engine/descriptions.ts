/** Finds the comments that must move with a statement. */
import type { Block, Statement } from "../nu/ast.js";
import { isCode } from "../nu/build.js";

/** Where the comments start that stand right above the statement that follows `before`. */
export function commentStart(before: Block): number {
  return before.findLastIndex(({ kind }) => kind !== "comment") + 1;
}

/** Code that has been commented out, and the label of a block's end, belong to what is above them. */
function isProse(node: Statement): boolean {
  return node.kind !== "comment" || !/[$=|;{}]|^\W*(end|fi|done|esac)\b/i.test(node.text);
}

/** The description of a function or a constant may be set apart from it. */
export function descriptionStart(before: Block): number {
  const afterCode = before.findLastIndex(isCode) + 1;
  const gap = before.slice(afterCode);
  const blank = gap.findIndex(({ kind }) => kind === "blank");
  // A comment that clings to the code above describes what follows only if no other does.
  const isOnly = gap.slice(blank).every(({ kind }) => kind === "blank") && gap.every(isProse);
  const apart = afterCode === 0 || isOnly ? 0 : blank;
  const first = gap.findIndex(({ kind }, index) => kind === "comment" && index >= apart);
  return blank < 0 || first < 0 ? commentStart(before) : afterCode + first;
}
