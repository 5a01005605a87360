/** `NR == FNR { ...; next }`: one pipeline gathers from the first file, and another goes through the second. */
import type { Expr as AwkExpr } from "../../../src/awk/ast.js";
import { call, conjuncts, isVariable, logical, variable } from "../../../src/awk/build.js";
import { ARRAY } from "../../../src/awk/kinds.js";
import { numberingByFile } from "../../../src/awk/simplify/script.js";
import { jumpsTo, namesRead, nameWritten, type Steps, when } from "../../../src/awk/steps.js";
import { isSingle } from "../../../src/engine/argument.js";
import { comment } from "../../../src/nu/build.js";
import type { Context } from "../compile/context.js";
import { operandRecords } from "../input.js";
import { transformed } from "./pipeline.js";
import { printAll } from "./results.js";
import { allRecords } from "./rows.js";
import { type Form, opening, otherForm, stateOf } from "./sections.js";
import { gathering, totals } from "./summary.js";

function isFirstFileTest(test: AwkExpr): boolean {
  const sides = test.kind === "compare" && test.operator === "==" ? [test.left, test.right] : [];
  return ["NR", "FNR"].every((name) => sides.some((side) => isVariable(side, name)));
}

/** Whether the steps do nothing for a record unless one of the arrays has its key. */
function needsKey([step, more]: Steps, state: ReadonlySet<string>): boolean {
  if (step?.kind !== "if" || more || step.otherwise.length > 0) return false;
  return conjuncts(step.test).some((test) => test.kind === "in" && state.has(test.array));
}

/** After an empty first file, NR == FNR holds for the second one too, so awk prints nothing. */
function unlessEmpty(context: Context, first: Steps, second: Steps, state: ReadonlySet<string>): Steps {
  const filled = first
    .map((step) => (step.kind === "delete" ? undefined : nameWritten(step)))
    .find((name) => name !== undefined && state.has(name) && context.kinds.named(name) & ARRAY);
  const isFilled = call("length", variable(filled ?? otherForm()));
  const [step, more] = second;
  const isFilter = step?.kind === "if" && !more && step.otherwise.length === 0;
  return [isFilter ? when(logical(step.test, "&&", isFilled), step.then) : when(isFilled, second)];
}

export const lookUpForm: Form = (context) => {
  const { files } = context.invocation;
  const {
    begin,
    main: [phases, more],
  } = opening(context);
  if (files.length !== 2 || !files.every(isSingle) || context.script.end.length > 0) otherForm();
  if (
    phases?.kind !== "if" ||
    more ||
    !isFirstFileTest(phases.test) ||
    jumpsTo(phases.then, "exit", "nextfile")
  )
    return otherForm();
  const { then: first, otherwise: second } = phases;
  if (namesRead(second).has("NR") || ["FILENAME", "ARGIND"].some((name) => namesRead([phases]).has(name)))
    otherForm();
  const state = stateOf(first, second);
  const [keeping, work] = gathering(
    context,
    { rows: allRecords(operandRecords(context, files[0])), steps: numberingByFile(first) },
    state,
  );
  const tables = totals(context, work, [...state], state);
  const isSafe = needsKey(second, state);
  const steps = numberingByFile(isSafe ? second : unlessEmpty(context, first, second, state));
  const { values, shape } = transformed(context, allRecords(operandRecords(context, files[1])), steps);
  const remark = isSafe ? [] : [comment(" As in awk, nothing is printed if the first file is empty.")];
  return [...begin, keeping, ...tables, ...remark, printAll(context, values, shape)];
};
