/** `NR == FNR { ...; next }`: one pipeline gathers from the first file, and another goes through the second. */
import { Declined } from "../../../src/declined.js";
import { isSingle } from "../../../src/engine/argument.js";
import { isStandardInput } from "../../../src/engine/operands.js";
import { comment } from "../../../src/nu/build.js";
import { nu } from "../../../src/nu/template.js";
import type { Expr as AwkExpr } from "../../../src/syntax/awk/ast.js";
import {
  call,
  conjuncts,
  isRecord,
  isSame,
  isVariable,
  logical,
  variable,
} from "../../../src/syntax/awk/build.js";
import { ARRAY } from "../../../src/syntax/awk/kinds.js";
import { numberingByFile } from "../../../src/syntax/awk/simplify/script.js";
import {
  jumpsTo,
  namesRead,
  nameWritten,
  readsIn,
  type Steps,
  stepsIn,
  when,
} from "../../../src/syntax/awk/steps.js";
import { subexpressions } from "../../../src/syntax/awk/walk.js";
import type { Context } from "../compile/context.js";
import { textOf } from "../compile/expressions.js";
import { operandRecords } from "../input.js";
import { transformed } from "./pipeline.js";
import { printAll } from "./results.js";
import { allRecords, rowClosure, type Rows } from "./rows.js";
import { type Form, opening, OTHER_FORM, stateOf } from "./sections.js";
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
function unlessEmpty(
  context: Context,
  first: Steps,
  second: Steps,
  state: ReadonlySet<string>,
): Steps | Declined {
  const filled = first
    .map((step) => (step.kind === "delete" ? undefined : nameWritten(step)))
    .find((name) => name !== undefined && state.has(name) && context.kinds.named(name) & ARRAY);
  if (filled === undefined) return OTHER_FORM;
  const isFilled = call("length", variable(filled));
  const [step, more] = second;
  const isFilter = step?.kind === "if" && !more && step.otherwise.length === 0;
  return [isFilter ? when(logical(step.test, "&&", isFilled), step.then) : when(isFilled, second)];
}

/** `in` and `get` scan a record's keys. Where one key of each row is all that is looked up, a join does better. */
function joinedRows(context: Context, rows: Rows, steps: Steps, state: ReadonlySet<string>): Rows {
  const uses = readsIn(steps).flatMap((node) =>
    (node.kind === "element" || node.kind === "in") && state.has(node.array) ? [node] : [],
  );
  const [first] = uses;
  const targets = stepsIn(steps).flatMap((step) => (step.kind === "assign" ? [step.target] : []));
  const isFixed = (node: AwkExpr): boolean =>
    node.kind !== "variable" &&
    node.kind !== "element" &&
    (node.kind !== "field" || node.written?.length === 0);
  const isSameUse = (use: (typeof uses)[number]): boolean =>
    use.array === first?.array && isSame(use.index, first.index) && subexpressions(use.index).every(isFixed);
  if (
    !first ||
    !uses.every(isSameUse) ||
    targets.some((target) => isRecord(target) || isVariable(target, "NF")) ||
    context.storage(first.array) !== "record"
  )
    return rows;
  context.joined = first.array;
  const key = rowClosure(context, rows, [textOf(context, first.index)]);
  return {
    ...rows,
    expr: nu`${rows.expr} | look-up ${context.variable(first.array)} ${key}`,
    shape: "numbered",
  };
}

export const lookUpForm: Form = (context) => {
  const { files } = context.invocation;
  const opened = opening(context);
  if (opened instanceof Declined) return opened;
  const { begin, main } = opened;
  const [phases, more] = main;
  if (files.length !== 2 || !files.every(isSingle) || context.script.end.length > 0) return OTHER_FORM;
  if (
    phases?.kind !== "if" ||
    more ||
    !isFirstFileTest(phases.test) ||
    jumpsTo(phases.then, "exit", "nextfile")
  )
    return OTHER_FORM;
  const { then: first, otherwise: second } = phases;
  if (namesRead(second).has("NR") || ["FILENAME", "ARGIND"].some((name) => namesRead([phases]).has(name)))
    return OTHER_FORM;
  const state = stateOf(first, second);
  const work = gathering(context, numberingByFile(first), state);
  const tables = work && totals(context, work, [...state]);
  const isSafe = needsKey(second, state);
  const guarded = isSafe ? second : unlessEmpty(context, first, second, state);
  if (!work || !tables || guarded instanceof Declined) return OTHER_FORM;
  const steps = numberingByFile(guarded);
  const output = transformed(context, steps);
  if (!output) return OTHER_FORM;
  return () => {
    const before = begin();
    const [keeping, entries] = work.keep(allRecords(operandRecords(context, files[0])));
    const filling = tables(entries);
    const records = allRecords(operandRecords(context, files[1]));
    // A join waits for the last line, which standard input may take long to give.
    const waits = files.slice(1).some(isStandardInput) || context.call.idiomatic;
    const { values, shape } = output(waits ? records : joinedRows(context, records, steps, state));
    const remark = isSafe ? [] : [comment(" As in awk, nothing is printed if the first file is empty.")];
    return [...before, keeping, ...filling, ...remark, printAll(context, values, shape)];
  };
};
