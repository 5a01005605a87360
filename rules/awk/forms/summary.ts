/** Programs that only gather while they read, and report in END. */
import { Declined } from "../../../src/declined.js";
import type { Block, Statement } from "../../../src/nu/ast.js";
import { assign } from "../../../src/nu/build.js";
import { nu } from "../../../src/nu/template.js";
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
import type { Context } from "../compile/context.js";
import { storeRecord } from "../compile/record.js";
import { compileSteps } from "../compile/statements.js";
import { inputRecords } from "../input.js";
import { arrayOf, findReport, report } from "./groups.js";
import { withAppends } from "./lists.js";
import { narrow, type Work } from "./narrow.js";
import { checked } from "./results.js";
import { allRecords, type Rows, splitFor } from "./rows.js";
import { closing, type Form, opening, OTHER_FORM, stateOf, tellsFilesApart } from "./sections.js";
import { assignEach, slice, total } from "./totals.js";

const RECORD_COUNT = "#count:records";

/** Keeps the rows in a variable, so that several totals can use them. Tidying drops it if only one does. */
function kept(context: Context, rows: Rows, name: string): [Statement, Rows] {
  const holder = context.variable(name);
  return [assign(holder, rows.expr), { ...rows, expr: holder, firstColumn: undefined }];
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
function workFor(
  { rows, steps }: Work,
  names: readonly string[],
  state: ReadonlySet<string>,
): Work | Declined {
  const needed = slice(steps, names);
  const isApart = [...namesWritten(needed)].every((name) => names.includes(name) || !state.has(name));
  return isApart ? { rows, steps: needed } : OTHER_FORM;
}

/** Applies the filters that all of the state shares. */
export function gathering(
  context: Context,
  start: Work,
  state: ReadonlySet<string>,
): [Statement, Work] | Declined {
  const refills = [...state].some(
    (name) => isArray(context, name) && namesWritten(context.script.begin).has(name),
  );
  if (prints(start.steps) || state.has("FS") || state.has("OFS") || refills) return OTHER_FORM;
  const { rows, steps } = narrow(context, start, state);
  if (jumpsTo(steps, "exit", "nextfile")) return OTHER_FORM;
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
): Block | Declined {
  context.passing.push(...names.filter((name) => !isArray(context, name)));
  return assignEach(context, names, (name) => {
    const own = workFor(work, [name], state);
    if (own instanceof Declined) return own;
    return isArray(context, name)
      ? arrayOf(context, name, own)
      : total(context, name, own, startOf(context, name));
  });
}

/** The totals and END, where END's loop over the keys can join the pipeline that groups the rows. */
function reported(context: Context, work: Work, end: Steps, state: ReadonlySet<string>): Block | Declined {
  const arrays = [...state].filter((name) => isArray(context, name));
  const loop = findReport(context, end, arrays);
  const before = loop ? end.slice(0, end.indexOf(loop)) : [];
  const inputs = new Set([...namesRead(work.steps), RECORD_NAME]);
  if (!loop || jumpsTo(before, "exit") || [...namesWritten(before)].some((name) => inputs.has(name)))
    return OTHER_FORM;
  const scalars = totals(
    context,
    work,
    [...state].filter((name) => !arrays.includes(name)),
    state,
  );
  if (scalars instanceof Declined) return scalars;
  const heading = compileSteps(context, before);
  const grouped = workFor(work, arrays, state);
  const lines = grouped instanceof Declined ? grouped : report(context, loop, grouped, arrays);
  if (lines instanceof Declined) return lines;
  return [...scalars, ...heading, lines, ...closing(context, end.slice(end.indexOf(loop) + 1))];
}

function results(context: Context, work: Work, end: Steps, state: ReadonlySet<string>): Block | Declined {
  const joined = reported(context, work, end, state);
  if (!(joined instanceof Declined)) return joined;
  const values = totals(context, work, [...state], state);
  return values instanceof Declined ? values : [...values, ...closing(context, end)];
}

/** NR and the record, as END sees them. */
function lastRecord(context: Context, main: Steps, start: Rows): [Block, Rows] | Declined {
  const { end } = context.script;
  const [counts, looks] = [namesRead(end).has("NR"), usesRecord(end)];
  if (!counts && !looks) return [[], start];
  if (jumpsTo(main, "exit", "nextfile") || (looks && namesWritten(main).has(RECORD_NAME))) return OTHER_FORM;
  const [keeping, rows] = kept(context, { ...start, expr: checked(context, start.expr) }, "#lines:all");
  context.kinds.declare(RECORD_COUNT, Kind.count);
  const count = assign(context.variable(RECORD_COUNT), nu`${rows.expr} | length`);
  return [[keeping, count, ...storeRecord(context, nu`${rows.expr} | last | default ""`)], rows];
}

export const summaryForm: Form = (context) => {
  const opened = opening(context);
  if (opened instanceof Declined) return opened;
  const { begin, main } = opened;
  const state = stateOf(main, context.script.end);
  if (tellsFilesApart(context) || prints(main)) return OTHER_FORM;
  const before = begin();
  const ending = lastRecord(context, main, allRecords(inputRecords(context)));
  if (ending instanceof Declined) return ending;
  const [last, rows] = ending;
  if (state.size + last.length === 0) return OTHER_FORM;
  const end = rewriteReads(context.script.end, (node) =>
    isVariable(node, "NR") ? { ...awkVariable(RECORD_COUNT), isSet: true } : node,
  );
  const gathered = gathering(context, { rows, steps: withAppends(context, main) }, state);
  if (gathered instanceof Declined) return gathered;
  const [keeping, work] = gathered;
  const rest = results(context, work, end, state);
  return rest instanceof Declined ? rest : [...before, ...last, keeping, ...rest];
};
