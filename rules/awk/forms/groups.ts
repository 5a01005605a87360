/** Arrays that each record updates under one key become `group-by`, with a total for each group. */

import type { Block, Expr } from "../../../src/nu/ast.js";
import { closure } from "../../../src/nu/build.js";
import { nu } from "../../../src/nu/template.js";
import type { Expr as AwkExpr } from "../../../src/syntax/awk/ast.js";
import {
  argumentsOf,
  variable as awkVariable,
  call,
  isSame,
  isVariable,
} from "../../../src/syntax/awk/build.js";
import { withoutJump } from "../../../src/syntax/awk/jumps.js";
import { ARRAY, Kind } from "../../../src/syntax/awk/kinds.js";
import { hasStreamTest } from "../../../src/syntax/awk/simplify/idioms.js";
import {
  assign as assignStep,
  jumpsTo,
  namesWritten,
  prints,
  readsIn,
  replaceSteps,
  rewriteReads,
  type Step,
  type StepOf,
  type Steps,
  stepsIn,
  wholeScript,
} from "../../../src/syntax/awk/steps.js";
import { nameOf, namesIn } from "../../../src/syntax/awk/walk.js";
import type { Context } from "../compile/context.js";
import { compile, textOf } from "../compile/expressions.js";
import { toAny } from "../compile/operands.js";
import { noteOrder } from "../compile/order.js";
import { compileSteps } from "../compile/statements.js";
import { tidy } from "../tidy/tidy.js";
import { isAppend, listOf } from "./lists.js";
import { narrow, type Narrowed } from "./narrow.js";
import { lastPrint, printAll, printsOnlyLast } from "./results.js";
import {
  closureOf,
  grouped,
  numberedFor,
  onRow,
  type OnRows,
  reading,
  rowName,
  type Rows,
  splitFor,
} from "./rows.js";
import { stateOf } from "./sections.js";
import { assignEach, slice, total } from "./totals.js";

const GROUP = "#rows:group";

interface Grouping {
  /** A record of the groups, and the rows of one of them. */
  readonly groups: OnRows<[Expr, Rows]>;
  /** What is done for the rows of one group, with a variable in place of each array's element. */
  readonly steps: Steps;
  /** The arrays that have an element for every group. */
  readonly complete: readonly string[];
}

function valueIn(array: string): string {
  return `group.${array}`;
}

/** Every use of the arrays, whether it reads or writes. */
function usesOf(steps: Steps, arrays: readonly string[]): (AwkExpr | Step)[] {
  const writes = stepsIn(steps).map((step) => (step.kind === "assign" ? step.target : step));
  return [...readsIn(steps), ...writes].filter((node) =>
    "array" in node ? arrays.includes(node.array) : node.kind === "variable" && arrays.includes(node.name),
  );
}

function keyIn(use: AwkExpr | Step | undefined): AwkExpr | undefined {
  return use?.kind === "element" || use?.kind === "in" || use?.kind === "touch" ? use.index : undefined;
}

/** Whether the first record with a key is sure to create its element. */
function creates(steps: Steps, array: string): boolean {
  const isNew = (test: AwkExpr): boolean | undefined => {
    if (test.kind === "in" && test.array === array) return false;
    if (test.kind === "not") return isNew(test.operand) === undefined ? undefined : !isNew(test.operand);
    return test.kind === "logical" && isNew(test.left) === (test.operator === "||")
      ? isNew(test.left)
      : undefined;
  };
  return steps.some((step) => {
    if (step.kind !== "if")
      return (step.kind === "assign" || step.kind === "touch") && namesWritten([step]).has(array);
    const outcome = isNew(step.test);
    return (
      (outcome === false || creates(step.then, array)) && (outcome === true || creates(step.otherwise, array))
    );
  });
}

function withValues(
  steps: Steps,
  arrays: readonly string[],
  isSet = (element: { array: string; isSet?: boolean }): boolean | undefined => element.isSet,
): Steps {
  const read = rewriteReads(steps, (node) => {
    if (!("array" in node) || !arrays.includes(node.array)) return node;
    const value = awkVariable(valueIn(node.array));
    return node.kind === "in" ? call("is-set", value) : { ...value, isSet: isSet(node) };
  });
  return replaceSteps(read, (step) => {
    if (step.kind === "touch" && arrays.includes(step.array)) return [];
    const array = step.kind === "assign" ? nameOf(step.target) : "";
    return step.kind === "assign" && arrays.includes(array) ? assignStep(valueIn(array), step.value) : step;
  });
}

function group(
  context: Context,
  { steps, stages }: Narrowed,
  arrays: readonly string[],
): Grouping | undefined {
  const uses = usesOf(steps, arrays);
  const key = keyIn(uses[0]);
  if (!key || isAppend(key)) return undefined;
  const isKeyed = (use: AwkExpr | Step): boolean => isSame(keyIn(use) ?? call(""), key);
  const at = steps.findIndex((step) => usesOf([step], arrays).length > 0);
  const changing = namesWritten(steps.slice(at));
  const isUnclear = (array: string): boolean =>
    context.kinds.named(array) & Kind.unset
      ? uses.some((use) => use.kind === "in" && use.array === array)
      : false;
  if (
    !uses.every(isKeyed) ||
    namesIn(key).some((name) => changing.has(name)) ||
    hasStreamTest(steps) ||
    arrays.some(isUnclear)
  )
    return undefined;
  const inner = withValues(steps, arrays);
  const groups = (start: Rows): [Expr, Rows] => {
    const narrowed = stages(start);
    for (const array of arrays) context.kinds.declare(valueIn(array), context.kinds.named(array) & ~ARRAY);
    const preparation = slice(steps.slice(0, at), namesIn(key));
    const rows = splitFor(context, numberedFor(narrowed, steps), [
      [...preparation, ...reading(key)],
      slice(inner, arrays.map(valueIn)),
    ]);
    return [
      grouped(context, rows, [...compileSteps(context, preparation), textOf(context, key)]),
      { expr: context.variable(GROUP), shape: rows.shape, isFilled: true },
    ];
  };
  return { groups, steps: inner, complete: arrays.filter((array) => creates(steps, array)) };
}

/** Statements that give each array's variable its value for one group. */
function groupTotals(context: Context, steps: Steps, arrays: readonly string[]): OnRows<Block> | undefined {
  const names = arrays.map(valueIn);
  const isApart = names.every((name) =>
    names.every((other) => other === name || !namesWritten(slice(steps, [name])).has(other)),
  );
  if (isApart) return assignEach(context, names, (name) => total(context, name, slice(steps, [name])));
  return (rows) => {
    const body = onRow(context, rows, compileSteps(context, steps));
    return [{ kind: "for", name: rowName(context, rows), items: rows.expr, body }];
  };
}

/** The whole array, as it is after the last record. `isComplete`: no record has been dropped so far. */
export function arrayOf(
  context: Context,
  array: string,
  work: Steps,
  isComplete: boolean,
): OnRows<Expr> | undefined {
  const narrowed = narrow(context, work, new Set([array]));
  if (!narrowed) return undefined;
  const list = listOf(context, array, narrowed, isComplete && narrowed.keepsPositions);
  if (list) return list;
  const grouping = group(context, narrowed, [array]);
  if (!grouping?.complete.includes(array)) return undefined;
  const looksInside = (node: AwkExpr): boolean =>
    (node.kind === "element" && node.array === array) ||
    (node.kind === "call" && node.name !== "length" && node.args.some((each) => isVariable(each, array)));
  if (!readsIn(wholeScript(context.script)).some(looksInside)) return (rows) => grouping.groups(rows)[0];
  const totals = groupTotals(context, grouping.steps, [array]);
  if (!totals) return undefined;
  return (all) => {
    const [groups, rows] = grouping.groups(all);
    const value = toAny(context, compile(context, { ...awkVariable(valueIn(array)), isSet: true }));
    const { name } = context.variable(GROUP);
    const body = tidy(context, [...totals(rows), value], { bound: [name], passing: [valueIn(array)] });
    return nu`${groups} | update cells ${closureOf(name, body)}`;
  };
}

/** The loop of END that prints a line for each key, if nothing else uses the arrays. */
export function findReport(
  context: Context,
  end: Steps,
  arrays: readonly string[],
): StepOf<"each"> | undefined {
  const [loop, more] = end.filter((step) => usesOf([step], arrays).length > 0);
  if (loop?.kind !== "each" || more) return undefined;
  const [array, order] = argumentsOf(loop.items, "array-keys");
  if (
    !arrays.some((name) => isVariable(array, name)) ||
    !order ||
    !/^(@ind_str_asc)?$/.test(context.knownText(order) ?? "?")
  )
    return undefined;
  const readsOwnElement = usesOf(loop.body, arrays).every(
    (use) => use.kind === "element" && isVariable(use.index, loop.name),
  );
  const isPlain =
    !jumpsTo(loop.body, "break", "exit") &&
    !stepsIn(loop.body).some((step) => step.kind === "perform" || (step.kind === "output" && step.redirect));
  return readsOwnElement && isPlain && stateOf(loop.body, end.slice(end.indexOf(loop) + 1)).size === 0
    ? loop
    : undefined;
}

/** Groups the rows and prints the report's line for each group, all in one pipeline. */
export function report(
  context: Context,
  loop: StepOf<"each">,
  work: Steps,
  arrays: readonly string[],
): OnRows<Expr> | undefined {
  const narrowed = narrow(context, work, new Set(arrays));
  const grouping = narrowed && group(context, narrowed, arrays);
  if (!grouping) return undefined;
  const { complete } = grouping;
  const [array, order] = argumentsOf(loop.items, "array-keys");
  const perKey = withoutJump(loop.body, "continue");
  if (!perKey || !complete.some((name) => isVariable(array, name))) return undefined;
  const steps = withValues(perKey, arrays, (element) => complete.includes(element.array));
  const totals = groupTotals(context, grouping.steps, arrays);
  if (!totals || !prints(steps) || !printsOnlyLast(steps)) return undefined;
  return (all) => {
    const [groups, rows] = grouping.groups(all);
    const bound = [loop.name, GROUP].map((name) => context.variable(name).name);
    const block = [...totals(rows), ...compileSteps(context, steps)];
    const { body, shape, isTotal } = lastPrint(tidy(context, block, { bound, passing: arrays.map(valueIn) }));
    noteOrder(context, loop);
    const isSorted = order && context.knownText(order) !== "";
    return printAll(
      context,
      nu`${groups} | ${isSorted && nu`sort`} | items ${closure(bound, body)} | ${!isTotal && nu`compact`}`,
      shape,
    );
  };
}
