/** Programs that only gather while they read, and report in END. */
import type { Expr as AwkExpr } from "../../../src/syntax/awk/ast.js";
import { variable as awkVariable, isVariable } from "../../../src/syntax/awk/build.js";
import { ARRAY, Kind } from "../../../src/syntax/awk/kinds.js";
import {
  assignedVariable,
  jumpsTo,
  namesRead,
  namesWritten,
  prints,
  rewriteReads,
  type Steps,
  usesRecord,
} from "../../../src/syntax/awk/steps.js";
import { RECORD_NAME } from "../../../src/syntax/awk/walk.js";
import { unlessDeclined } from "../../../src/declined.js";
import type { Block, Statement } from "../../../src/nu/ast.js";
import { assign } from "../../../src/nu/build.js";
import { nu } from "../../../src/nu/template.js";
import type { Context } from "../compile/context.js";
import { storeRecord } from "../compile/record.js";
import { compileSteps } from "../compile/statements.js";
import { inputRecords } from "../input.js";
import { arrayOf, findReport, report } from "./groups.js";
import { withAppends } from "./lists.js";
import { narrow, type Work } from "./narrow.js";
import { checked } from "./results.js";
import { allRecords, type Rows, splitFor } from "./rows.js";
import { closing, type Form, opening, otherForm, stateOf, tellsFilesApart } from "./sections.js";
import { slice, total } from "./totals.js";

const RECORD_COUNT = "#count:records";

/** Keeps the rows in a variable, so that several totals can use them. Tidying drops it if only one does. */
function kept(context: Context, rows: Rows, name: string): [Statement, Rows] {
  const holder = context.variable(name);
  return [assign(holder, rows.expr), { ...rows, expr: holder }];
}

function startOf({ script }: Context, name: string): AwkExpr | undefined {
  const last = script.begin.findLast((step) => namesWritten([step]).has(name));
  const isLiteral =
    last?.kind === "assign" &&
    assignedVariable(last) === name &&
    (last.value.kind === "number" || last.value.kind === "string");
  return isLiteral ? last.value : last && awkVariable(name);
}

function isArray({ kinds }: Context, name: string): boolean {
  return (kinds.named(name) & ARRAY) !== 0;
}

/** The work for some of the state, which must not depend on the rest of it. */
function workFor({ rows, steps }: Work, names: readonly string[], state: ReadonlySet<string>): Work {
  const needed = slice(steps, names);
  const isApart = [...namesWritten(needed)].every((name) => names.includes(name) || !state.has(name));
  return isApart ? { rows, steps: needed } : otherForm();
}

/** Applies the filters that all of the state shares. */
export function gathering(context: Context, start: Work, state: ReadonlySet<string>): [Statement, Work] {
  const refills = [...state].some(
    (name) => isArray(context, name) && namesWritten(context.script.begin).has(name),
  );
  if (prints(start.steps) || state.has("FS") || state.has("OFS") || refills) otherForm();
  const { rows, steps } = narrow(context, start, state);
  if (jumpsTo(steps, "exit", "nextfile")) otherForm();
  const [keeping, shared] = kept(
    context,
    splitFor(
      context,
      rows,
      [...state].map((name) => slice(steps, [name])),
    ),
    "#records:all",
  );
  return [keeping, { rows: shared, steps }];
}

/** Gives each of the names its final value. */
export function totals(
  context: Context,
  work: Work,
  names: readonly string[],
  state: ReadonlySet<string>,
): Block {
  context.passing.push(...names.filter((name) => !isArray(context, name)));
  return names.map((name) => {
    const own = workFor(work, [name], state);
    return assign(
      context.variable(name),
      isArray(context, name)
        ? arrayOf(context, name, own)
        : total(context, name, own, startOf(context, name)),
    );
  });
}

function reported(context: Context, work: Work, end: Steps, state: ReadonlySet<string>): Block | undefined {
  const arrays = [...state].filter((name) => isArray(context, name));
  const loop = findReport(context, end, arrays);
  const before = loop ? end.slice(0, end.indexOf(loop)) : [];
  const inputs = new Set([...namesRead(work.steps), RECORD_NAME]);
  if (!loop || jumpsTo(before, "exit") || [...namesWritten(before)].some((name) => inputs.has(name)))
    return undefined;
  return [
    ...totals(
      context,
      work,
      [...state].filter((name) => !arrays.includes(name)),
      state,
    ),
    ...compileSteps(context, before),
    report(context, loop, workFor(work, arrays, state), arrays),
    ...closing(context, end.slice(end.indexOf(loop) + 1)),
  ];
}

/** NR and the record, as END sees them. */
function lastRecord(context: Context, main: Steps, start: Rows): [Block, Rows] {
  const { end } = context.script;
  const [counts, looks] = [namesRead(end).has("NR"), usesRecord(end)];
  if (!counts && !looks) return [[], start];
  if (jumpsTo(main, "exit", "nextfile") || (looks && namesWritten(main).has(RECORD_NAME))) otherForm();
  const [keeping, rows] = kept(context, { ...start, expr: checked(context, start.expr) }, "#lines:all");
  context.kinds.declare(RECORD_COUNT, Kind.count);
  const count = assign(context.variable(RECORD_COUNT), nu`${rows.expr} | length`);
  return [[keeping, count, ...storeRecord(context, nu`${rows.expr} | last | default ""`)], rows];
}

export const summaryForm: Form = (context) => {
  const { begin, main } = opening(context);
  const state = stateOf(main, context.script.end);
  if (tellsFilesApart(context)) otherForm();
  const [last, rows] = lastRecord(context, main, allRecords(inputRecords(context)));
  if (state.size + last.length === 0) otherForm();
  const end = rewriteReads(context.script.end, (node) =>
    isVariable(node, "NR") ? { ...awkVariable(RECORD_COUNT), isSet: true } : node,
  );
  const [keeping, work] = gathering(context, { rows, steps: withAppends(context, main) }, state);
  const results = unlessDeclined(() => reported(context, work, end, state)) ?? [
    ...totals(context, work, [...state], state),
    ...closing(context, end),
  ];
  return [...begin, ...last, keeping, ...results];
};
