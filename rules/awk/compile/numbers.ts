/** Numbers in the idiomatic style, where a field that is used as a number is taken to be one. */
import type { Expr } from "../../../src/nu/ast.js";
import { nu } from "../../../src/nu/template.js";
import type { Expr as AwkExpr } from "../../../src/syntax/awk/ast.js";
import { isNumber } from "../../../src/syntax/awk/build.js";
import { type Kinds, NUMERIC } from "../../../src/syntax/awk/kinds.js";
import { readsIn, type Steps } from "../../../src/syntax/awk/steps.js";

/** `$1 + 0` is how awk is asked for the number that a text merely starts with. */
export function forcesNumbers(steps: Steps, kinds: Kinds): boolean {
  const isForced = (text: AwkExpr, zero: AwkExpr): boolean =>
    isNumber(zero, 0) && text.kind !== "variable" && !(kinds.of(text) & NUMERIC);
  return readsIn(steps).some(
    (node) =>
      node.kind === "arithmetic" &&
      node.operator === "+" &&
      (isForced(node.left, node.right) || isForced(node.right, node.left)),
  );
}

/** Whether a result can have more digits than the numbers that went in, so that awk's six would show. */
export function makesFractions(steps: Steps): boolean {
  return readsIn(steps).some((node) => {
    if (node.kind === "arithmetic") return node.operator === "/" || node.operator === "^";
    if (node.kind === "number") return !Number.isSafeInteger(node.value);
    return node.kind === "call" && /^(sqrt|exp|log|sin|cos|atan2|rand)$/.test(node.name);
  });
}

/** A field that is missing is no number, and the error should name it. */
export function asFloat(text: Expr, mayBeUnset: boolean): Expr {
  if (mayBeUnset) return nu`${text} | default --empty 0 | into float`;
  const required: Expr =
    text.kind === "member" ? { ...text, path: text.path.map(({ key }) => ({ key, optional: false })) } : text;
  return nu`${required} | into float`;
}

/** Rounding hides the error of binary fractions, which awk's six digits would. `into string` drops a `.0`. */
export function roundedText(number: Expr): Expr {
  return nu`${number} | math round --precision 6 | into string`;
}
