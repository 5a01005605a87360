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
import { narrow } from "./narrow.js";
import { checked } from "./results.js";
import { allRecords, type OnRows, type Rows, splitFor } from "./rows.js";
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

/** The steps for some of the state, which must not depend on the rest of it. */
function workFor(steps: Steps, names: readonly string[], state: ReadonlySet<string>): Steps | undefined {
  const needed = slice(steps, names);
  const isApart = [...namesWritten(needed)].every((name) => names.includes(name) || !state.has(name));
  return isApart ? needed : undefined;
}

export interface Gathering {
  readonly state: ReadonlySet<string>;
  /** What is left once the filters that all of the state shares are applied. */
  readonly steps: Steps;
  readonly keepsPositions: boolean;
  /** The statement that keeps the filtered rows, and those rows. */
  readonly keep: OnRows<[Statement, Rows]>;
}

export function gathering(context: Context, work: Steps, state: ReadonlySet<string>): Gathering | undefined {
  const refills = [...state].some(
    (name) => isArray(context, name) && namesWritten(context.script.begin).has(name),
  );
  if (prints(work) || state.has("FS") || state.has("OFS") || refills) return undefined;
  const narrowed = narrow(context, work, state);
  if (!narrowed) return undefined;
  const { steps, stages, keepsPositions } = narrowed;
  const users = [...state].map((name) => slice(steps, [name]));
  return {
    state,
    steps,
    keepsPositions,
    keep: (rows) => kept(context, splitFor(context, stages(rows), users), "#records:all"),
  };
}

/** Gives each of the names its final value. */
export function totals(
  context: Context,
  { steps, state, keepsPositions }: Gathering,
  names: readonly string[],
): OnRows<Block> | undefined {
  const values = assignEach(context, names, (name) => {
    const own = workFor(steps, [name], state);
    if (!own) return undefined;
    return isArray(context, name)
      ? arrayOf(context, name, own, keepsPositions)
      : total(context, name, own, startOf(context, name));
  });
  if (!values) return undefined;
  return (rows) => {
    context.passing.push(...names.filter((name) => !isArray(context, name)));
    return values(rows);
  };
}

/** The totals and END, where END's loop over the keys can join the pipeline that groups the rows. */
function reported(context: Context, work: Gathering, end: Steps): OnRows<Block> | undefined {
  const names = [...work.state];
  const arrays = names.filter((name) => isArray(context, name));
  const loop = findReport(context, end, arrays);
  const before = loop ? end.slice(0, end.indexOf(loop)) : [];
  const inputs = new Set([...namesRead(work.steps), RECORD_NAME]);
  if (!loop || jumpsTo(before, "exit") || [...namesWritten(before)].some((name) => inputs.has(name)))
    return undefined;
  const scalars = totals(
    context,
    work,
    names.filter((name) => !arrays.includes(name)),
  );
  const grouped = workFor(work.steps, arrays, work.state);
  const lines = grouped && report(context, loop, grouped, arrays);
  if (!scalars || !lines) return undefined;
  return (rows) => [
    ...scalars(rows),
    ...compileSteps(context, before),
    lines(rows),
    ...closing(context, end.slice(end.indexOf(loop) + 1)),
  ];
}

function totalsThenEnd(context: Context, work: Gathering, end: Steps): OnRows<Block> | undefined {
  const values = totals(context, work, [...work.state]);
  return values && ((rows) => [...values(rows), ...closing(context, end)]);
}

/** NR and the record, as END sees them. */
function lastRecord(context: Context, start: Rows): [Block, Rows] {
  const [keeping, rows] = kept(context, { ...start, expr: checked(context, start.expr) }, "#lines:all");
  context.kinds.declare(RECORD_COUNT, Kind.count);
  const count = assign(context.variable(RECORD_COUNT), nu`${rows.expr} | length`);
  return [[keeping, count, ...storeRecord(context, nu`${rows.expr} | last | default ""`)], rows];
}

export const summaryForm: Form = (context) => {
  const opened = opening(context);
  if (opened instanceof Declined) return opened;
  const { begin, main } = opened;
  const { script } = context;
  const state = stateOf(main, script.end);
  const looks = usesRecord(script.end);
  const seesLast = looks || namesRead(script.end).has("NR");
  if (tellsFilesApart(context) || (state.size === 0 && !seesLast)) return OTHER_FORM;
  if ((seesLast && jumpsTo(main, "exit", "nextfile")) || (looks && namesWritten(main).has(RECORD_NAME)))
    return OTHER_FORM;
  const end = rewriteReads(script.end, (node) =>
    isVariable(node, "NR") ? { ...awkVariable(RECORD_COUNT), isSet: true } : node,
  );
  const work = gathering(context, withAppends(context, main), state);
  const results = work && (reported(context, work, end) ?? totalsThenEnd(context, work, end));
  if (!work || !results) return OTHER_FORM;
  return () => {
    const before = begin();
    const records = allRecords(inputRecords(context));
    const [last, all] = seesLast ? lastRecord(context, records) : [[], records];
    const [keeping, rows] = work.keep(all);
    return [...before, ...last, keeping, ...results(rows)];
  };
};
