/** awk walks through an array in an order of its own, and Nushell in the order that the keys were added. */
import { inherited } from "../../../src/syntax/awk/assignments.js";
import { argumentsOf, isSame, partsOf } from "../../../src/syntax/awk/build.js";
import {
  jumpsTo,
  nameWritten,
  prints,
  type Step,
  type StepOf,
  stepsIn,
} from "../../../src/syntax/awk/steps.js";
import { arrayName } from "./arrays.js";
import type { Context } from "./context.js";

function endsLine(context: Context, { text }: StepOf<"output">): boolean {
  const last = argumentsOf(text, "sprintf")[0] ?? partsOf(text).at(-1);
  return (last && context.knownText(last)?.endsWith("\n")) ?? false;
}

/** Sums, and changes to elements, come out the same in any order. */
function isCommutative(step: Step): boolean {
  if (step.kind !== "assign" || step.target.kind === "element") return true;
  return (
    step.value.kind === "arithmetic" &&
    "+-*".includes(step.value.operator) &&
    isSame(step.value.left, step.target)
  );
}

export function noteOrder(context: Context, { items, body }: StepOf<"each">): void {
  const [array, order] = argumentsOf(items, "array-keys");
  if (
    !array ||
    !order ||
    context.storage(arrayName(context, array)) === "list" ||
    /^@(ind|val)/.test(context.knownText(order) ?? "")
  )
    return;
  const steps = stepsIn(body);
  const carried = inherited(body);
  const lastOutput = steps.findLast((step) => step.kind === "output");
  const matters =
    jumpsTo(body, "break", "exit") ||
    (lastOutput !== undefined && !endsLine(context, lastOutput)) ||
    steps.some((step) => carried.has(nameWritten(step) ?? "") && !isCommutative(step));
  const difference =
    "awk leaves the order of `for (key in array)` open; here keys come in the order of their first use";
  if (matters) context.warnings.add(`${difference}, which can change the result`);
  else if (prints(body) && context.call.destination !== "pipe") context.notes.add(difference);
}
