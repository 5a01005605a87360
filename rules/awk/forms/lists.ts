/** An array that gets one more element for each row, under NR or a counter, is a list of the rows. */
import type { Expr as AwkExpr } from "../../../src/syntax/awk/ast.js";
import {
  argumentsOf,
  arithmetic,
  call,
  isNumber,
  isSame,
  isVariable,
  number,
  variable,
} from "../../../src/syntax/awk/build.js";
import { ARRAY, Kind } from "../../../src/syntax/awk/kinds.js";
import {
  assign,
  assignedVariable,
  mapBodies,
  nameWritten,
  type Step,
  type Steps,
  stepsIn,
  wholeScript,
} from "../../../src/syntax/awk/steps.js";
import { namesIn } from "../../../src/syntax/awk/walk.js";
import type { Expr } from "../../../src/nu/ast.js";
import type { Context } from "../compile/context.js";
import { compile } from "../compile/expressions.js";
import { toAny } from "../compile/operands.js";
import type { Narrowed } from "./narrow.js";
import { mapped, numberedFor, type OnRows, reading } from "./rows.js";

/** The variable that a step adds 1 to, if it starts at 0 and nothing else changes it before END. */
function counterOf({ script }: Context, step: Step | undefined): string | undefined {
  const name = assignedVariable(step);
  if (
    name === undefined ||
    step?.kind !== "assign" ||
    !isSame(step.value, arithmetic(variable(name), "+", number(1)))
  )
    return undefined;
  const startsAtZero = stepsIn(script.begin).every(
    (each) => nameWritten(each) !== name || (each.kind === "assign" && isNumber(each.value, 0)),
  );
  return startsAtZero && stepsIn(script.main).filter((each) => nameWritten(each) === name).length === 1
    ? name
    : undefined;
}

/** Marks `items[++n] = value` and `items[n++] = value`, which frees the array from its counter. */
export function withAppends(context: Context, steps: Steps): Steps {
  return steps.map((step, at) => {
    if (step.kind === "if") return mapBodies(step, (body) => withAppends(context, body));
    const counter = counterOf(context, steps[at - 1]);
    if (counter === undefined || step.kind !== "assign" || step.target.kind !== "element") return step;
    const { index } = step.target;
    const saving = steps[at - 2];
    const isOldValue =
      saving?.kind === "assign" &&
      isSame(saving.target, index) &&
      isSame(saving.value, { kind: "sign", operator: "+", operand: variable(counter) });
    const isAppended = isOldValue || isVariable(index, counter);
    return isAppended
      ? assign({ ...step.target, index: call("next-position", number(isOldValue ? 0 : 1)) }, step.value)
      : step;
  });
}

export function isAppend(index: AwkExpr): boolean {
  return argumentsOf(index, "next-position").length > 0;
}

export function listOf(
  context: Context,
  array: string,
  { steps: [step, more], stages }: Narrowed,
  isComplete: boolean,
): OnRows<Expr> | undefined {
  if (step?.kind !== "assign" || step.target.kind !== "element" || more) return undefined;
  const { index } = step.target;
  const isFixed =
    stepsIn(wholeScript(context.script)).filter((each) => nameWritten(each) === array).length === 1;
  const isInOrder = isAppend(index) || (isComplete && isVariable(index, "NR"));
  if (
    !isFixed ||
    !isInOrder ||
    namesIn(step.value).includes(array) ||
    context.kinds.of(step.value) & Kind.unset
  )
    return undefined;
  const start = isNumber(argumentsOf(index, "next-position")[0], 0) ? Kind.fromZero : 0;
  return (rows) => {
    context.kinds.declare(array, (context.kinds.named(array) & ~ARRAY) | Kind.list | start);
    return mapped(context, numberedFor(stages(rows), reading(step.value)), [
      toAny(context, compile(context, step.value)),
    ]);
  };
}
