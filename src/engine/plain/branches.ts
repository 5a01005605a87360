/** `a || b` where `a` is itself a chain of steps, as `if`s in place of one long condition. */
import type { Block, Expr } from "../../nu/ast.js";
import { ifElse, not } from "../../nu/build.js";

/** The statements of `(steps; true)`. */
function stepsOf(test: Expr): Block | undefined {
  const last = test.kind === "subexpression" ? test.body.at(-1) : undefined;
  return test.kind === "subexpression" && last?.kind === "bool" && last.value
    ? test.body.slice(0, -1)
    : undefined;
}

function endsInSteps(test: Expr): boolean {
  if (test.kind !== "binary") return false;
  return test.operator === "or" ? endsInSteps(test.right) : test.operator === "and" && !!stepsOf(test.right);
}

/** Evaluates the test, and runs the block if it is false. */
export function unless(test: Expr, block: Block): Expr {
  if (test.kind !== "binary" || !endsInSteps(test)) return ifElse(not(test), block);
  if (test.operator === "or") return ifElse(not(test.left), [unless(test.right, block)]);
  return ifElse(test.left, stepsOf(test.right) ?? [], block);
}
