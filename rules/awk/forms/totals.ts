/** The final value of one variable that is updated record by record, computed from all the rows at once. */

import type { Block, Expr } from "../../../src/nu/ast.js";
import { assign, closure } from "../../../src/nu/build.js";
import { nu } from "../../../src/nu/template.js";
import type { Expr as AwkExpr, ExprOf } from "../../../src/syntax/awk/ast.js";
import {
  concat,
  isNumber,
  isRecord,
  isSame,
  isVariable,
  partsOf,
  RECORD,
} from "../../../src/syntax/awk/build.js";
import { hasStreamTest } from "../../../src/syntax/awk/simplify/idioms.js";
import { Kind } from "../../../src/syntax/awk/kinds.js";
import {
  assignedVariable,
  namesRead,
  namesWritten,
  nameWritten,
  readsIn,
  replaceSteps,
  rewriteReads,
  type Step,
  type Steps,
  stepsIn,
} from "../../../src/syntax/awk/steps.js";
import { nameOf, namesIn, RECORD_NAME } from "../../../src/syntax/awk/walk.js";
import type { Context } from "../compile/context.js";
import { compile, numberOf, textOf } from "../compile/expressions.js";
import { stored } from "../compile/operands.js";
import { compileSteps } from "../compile/statements.js";
import { narrow } from "./narrow.js";
import { checked } from "./results.js";
import { mapped, numberedFor, type OnRows, rowBody, rowName, type Rows } from "./rows.js";

/** What is left to do for each of the rows. */
interface Work {
  readonly rows: Rows;
  readonly steps: Steps;
}

/** The steps that the given names depend on. */
export function slice(steps: Steps, names: readonly string[]): Steps {
  const isNeeded = (step: Step): boolean => {
    if (step.kind === "if") return step.then.length + step.otherwise.length > 0;
    return "body" in step
      ? step.body.length > 0
      : step.kind === "jump" || names.includes(nameWritten(step) ?? "");
  };
  const kept = replaceSteps(steps, (step) => (isNeeded(step) ? step : []));
  const more = [...namesWritten(steps)].filter((name) => !names.includes(name) && namesRead(kept).has(name));
  return more.length > 0 ? slice(steps, [...names, ...more]) : kept;
}

/** `name = value` after some steps that only prepare for it. */
interface Update {
  readonly name: string;
  readonly value: AwkExpr;
  readonly rows: Rows;
  /** The list of something for each row. */
  readonly each: (result: Expr) => Expr;
  /** What BEGIN gave the variable: a literal, or nothing. */
  readonly start: AwkExpr | undefined;
}

function otherTerm({ left, right }: ExprOf<"arithmetic">, name: string): AwkExpr | undefined {
  if (isVariable(left, name)) return right;
  return isVariable(right, name) ? left : undefined;
}

function sum(context: Context, { name, value, rows, each, start }: Update): Expr | undefined {
  if (value.kind !== "arithmetic" || value.operator !== "+" || (start && start.kind !== "number"))
    return undefined;
  const term = otherTerm(value, name);
  if (!term || namesIn(term).includes(name)) return undefined;
  const showsUnset = !start && !rows.isFilled && context.storage(name) === "any";
  const isFromZero = !start || isNumber(start, 0);
  if (isNumber(term, 1) && isFromZero)
    return nu`${checked(context, rows.expr)} | length | ${showsUnset && nu`if $in > 0 { $in }`}`;
  const terms = each(numberOf(context, term));
  if (showsUnset) return nu`${terms} | add-up`;
  // With no rows awk would print nothing. That may be an error for a whole file, but is usual after a filter.
  const isFiltered =
    context.invocation.files.length === 0 || stepsIn(context.script.main).some(({ kind }) => kind === "if");
  if (!start && context.isShownUnset(name) && !isFiltered) {
    context.filled.add(name);
    return nu`${terms} | math sum`;
  }
  return nu`${terms} | ${!(isFromZero && rows.isFilled) && nu`prepend ${start ? numberOf(context, start) : 0}`} | math sum`;
}

function joining(context: Context, { name, value, each, start }: Update): Expr | undefined {
  const [first, ...rest] = partsOf(value);
  const isFromEmpty = !start || (start.kind === "string" && start.value === "");
  if (rest.length === 0 || !isVariable(first, name) || rest.flatMap(namesIn).includes(name)) return undefined;
  return isFromEmpty && context.storage(name) === "string"
    ? nu`${each(textOf(context, concat(rest)))} | str join`
    : undefined;
}

function latest(context: Context, { name, value, rows, each, start }: Update): Expr | undefined {
  if (namesIn(value).includes(name) || context.kinds.of(value) & Kind.unset) return undefined;
  const initial = startOf(context, name, start);
  if (isNumber(value, 1) && initial.kind === "bool" && !initial.value)
    return nu`${checked(context, rows.expr)} | is-not-empty`;
  const fallback = !rows.isFilled && initial.kind !== "null" && nu`default ${initial}`;
  return nu`${checked(context, each(stored(context, name, compile(context, value))))} | last | ${fallback}`;
}

function startOf(context: Context, name: string, start: AwkExpr | undefined): Expr {
  return start ? stored(context, name, compile(context, start)) : context.initial(name);
}

/** Gives each name its value, unless one of them has none in this form. */
export function assignEach(
  context: Context,
  names: readonly string[],
  valueOf: (name: string) => OnRows<Expr> | undefined,
): OnRows<Block> | undefined {
  const values: [string, OnRows<Expr>][] = [];
  for (const name of names) {
    const value = valueOf(name);
    if (!value) return undefined;
    values.push([name, value]);
  }
  return (rows) => values.map(([name, value]) => assign(context.variable(name), value(rows)));
}

/** `start` is the variable's value before the first record. */
export function total(
  context: Context,
  name: string,
  work: Steps,
  start?: AwkExpr,
): OnRows<Expr> | undefined {
  const narrowed = narrow(context, work, new Set([name]));
  if (!narrowed || hasStreamTest(narrowed.steps)) return undefined;
  const { steps, stages } = narrowed;
  return (rows) => finalValue(context, name, { rows: numberedFor(stages(rows), steps), steps }, start);
}

function finalValue(context: Context, name: string, { rows, steps }: Work, start?: AwkExpr): Expr {
  const [last, before] = [steps.at(-1), steps.slice(0, -1)];
  if (
    last?.kind === "assign" &&
    assignedVariable(last) === name &&
    !namesRead(before).has(name) &&
    !namesWritten(before).has(name)
  ) {
    const each = (result: Expr): Expr => mapped(context, rows, [...compileSteps(context, before), result]);
    const update = { name, value: last.value, rows, each, start };
    const direct = sum(context, update) ?? joining(context, update) ?? latest(context, update);
    if (direct) return direct;
  }
  return fold(context, name, onOneField(context, { rows, steps }), start);
}

/** Work that reads just one field is the same work on a list of that field's values. */
function onOneField(context: Context, work: Work): Work {
  const { rows, steps } = work;
  const [field, ...others] = readsIn(steps).filter((node) => nameOf(node) === RECORD_NAME);
  const isFixed = field?.kind === "field" && field.index.kind === "number" && !isRecord(field);
  if (
    !isFixed ||
    rows.shape === "numbered" ||
    namesWritten(steps).has(RECORD_NAME) ||
    !others.every((other) => isSame(other, field))
  )
    return work;
  return {
    rows: { expr: mapped(context, rows, [textOf(context, field)]), shape: "value" },
    steps: rewriteReads(steps, (node) => (isSame(node, field) ? RECORD : node)),
  };
}

function fold(context: Context, name: string, { rows, steps }: Work, start?: AwkExpr): Expr {
  const carried = context.variable(name);
  const body = rowBody(context, rows, [...compileSteps(context, steps), carried], [name]);
  return nu`${rows.expr} | reduce --fold ${startOf(context, name, start)} ${closure([rowName(context, rows), carried.name], body)}`;
}
