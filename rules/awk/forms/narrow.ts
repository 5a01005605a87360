/** Takes the tests that decide whether a record matters at all out of the steps, and makes them stages. */
import { keepingRuns } from "../../../src/engine/patterns/where.js";
import type { Expr } from "../../../src/nu/ast.js";
import { bare, stagesOf } from "../../../src/nu/build.js";
import { nu } from "../../../src/nu/template.js";
import { blockValue } from "../../../src/nu/template/holes.js";
import { callsIn } from "../../../src/nu/walk.js";
import type { Expr as AwkExpr, Comparison } from "../../../src/syntax/awk/ast.js";
import {
  argumentsOf,
  compare,
  conjuncts,
  isVariable,
  logical,
  MIRRORED,
  not,
  RECORD,
} from "../../../src/syntax/awk/build.js";
import { withoutJump } from "../../../src/syntax/awk/jumps.js";
import { Kind, only, STRING } from "../../../src/syntax/awk/kinds.js";
import { hasStreamTest } from "../../../src/syntax/awk/simplify/idioms.js";
import {
  assignedVariable,
  isJump,
  jumpsTo,
  namesRead,
  namesWritten,
  rewriteReads,
  type Steps,
  when,
} from "../../../src/syntax/awk/steps.js";
import { namesIn, RECORD_NAME, subexpressions } from "../../../src/syntax/awk/walk.js";
import { type Context, FIELDS } from "../compile/context.js";
import { testOf, textOf } from "../compile/expressions.js";
import { literalNumber, TEXTUAL } from "../compile/operands.js";
import { hasOneInput } from "../input.js";
import { checked } from "./results.js";
import {
  closureOf,
  filtered,
  grouped,
  numbered,
  numberedFor,
  type OnRows,
  reading,
  rowBody,
  rowClosure,
  rowName,
  type Rows,
  splitFor,
  where,
} from "./rows.js";
import { tellsFilesApart } from "./sections.js";

/** What is left of the steps once their tests have become stages. */
export interface Narrowed {
  readonly steps: Steps;
  /** No record has been dropped before the last, so a row's position is still NR. */
  readonly keepsPositions: boolean;
  readonly stages: OnRows<Rows>;
}

const NEGATED: Readonly<Record<Comparison, Comparison>> = {
  "<": ">=",
  "<=": ">",
  "==": "!=",
  "!=": "==",
  ">": "<=",
  ">=": "<",
};

function negation(test: AwkExpr): AwkExpr {
  if (test.kind === "compare") return { ...test, operator: NEGATED[test.operator] };
  if (test.kind === "logical" && test.operator === "||")
    return logical(negation(test.left), "&&", negation(test.right));
  return test.kind === "not" ? test.operand : not(test);
}

/** The first and last position that pass a test of `isPosition`, if those between them pass too. */
function spanOf(
  test: AwkExpr,
  isPosition = (node: AwkExpr): boolean => isVariable(node, "NR"),
): [number, number] | undefined {
  const [from, to] = argumentsOf(test, "in-range").map((bound) => spanOf(bound));
  if (from && to && from[0] === from[1] && to[0] === to[1] && from[0] <= to[0]) return [from[0], to[0]];
  if (test.kind !== "compare") return undefined;
  if (test.left.kind === "number" && isPosition(test.right))
    return spanOf(compare(test.right, MIRRORED[test.operator], test.left), isPosition);
  if (!isPosition(test.left) || test.right.kind !== "number") return undefined;
  const at = test.right.value;
  if (!Number.isSafeInteger(at) || at < 1) return undefined;
  const spans: Record<Comparison, [number, number] | undefined> = {
    "<": [1, at - 1],
    "<=": [1, at],
    "==": [at, at],
    "!=": at === 1 ? [2, Infinity] : undefined,
    ">": [at + 1, Infinity],
    ">=": [at, Infinity],
  };
  return spans[test.operator];
}

function slicing([first, last]: readonly [number, number]): Expr | undefined {
  if (first === 1 && last === Infinity) return undefined;
  return nu`${first > 1 && nu`skip ${first - 1}`} | ${last < Infinity && nu`first ${Math.max(0, last - first + 1)}`}`;
}

function occurrenceKey(test: AwkExpr): AwkExpr | undefined {
  return test.kind === "compare" ? argumentsOf(test.left, "occurrence")[0] : undefined;
}

function occurrenceSpan(test: AwkExpr): [number, number] | undefined {
  return spanOf(test, (node) => argumentsOf(node, "occurrence").length > 0);
}

/** The rows that are the first, or the nth, with their key. */
function occurrences(context: Context, rows: Rows, test: AwkExpr, key: AwkExpr): Rows {
  const span = occurrenceSpan(test) ?? [1, Infinity];
  const groups = (of: Rows): Expr => nu`${grouped(context, of, [textOf(context, key)])} | values`;
  const { shape } = rows;
  if (span[0] === 1 && span[1] === 1) {
    const isWhole =
      shape === "line" && key.kind === "field" && key.index.kind === "number" && key.index.value === 0;
    return isWhole ? filtered(rows, nu`uniq`) : { expr: nu`${groups(rows)} | each { first }`, shape };
  }
  const stage = slicing(span);
  if (!stage) return rows;
  const kept = nu`${groups(numbered(rows))} | each --flatten { ${stage} } | sort-by index`;
  return { expr: shape === "line" ? nu`${kept} | get item` : kept, shape };
}

function remembers(test: AwkExpr): boolean {
  return hasStreamTest(reading(test));
}

/** Whether a stage can keep what the test remembers, if anything. */
function fitsStage(test: AwkExpr): boolean {
  if (occurrenceKey(test)) return occurrenceSpan(test) !== undefined;
  return argumentsOf(test, "in-range").length > 0 || !remembers(test);
}

/** The stage for `start, end`. */
function runsOf(context: Context, rows: Rows, tests: readonly AwkExpr[]): Expr {
  const bodies = tests.map((test) => rowBody(context, rows, [testOf(context, test)]));
  const [starts, ends] = bodies.map(blockValue);
  const name = rowName(context, rows);
  if (context.call.idiomatic && starts && ends)
    return keepingRuns(name, context.variable("#inside").name, starts, ends);
  return nu`between ${bodies.map((body) => closureOf(name, body))}`;
}

function applyTests(context: Context, start: Rows, tests: readonly AwkExpr[], later: Steps): Rows {
  const [first, ...others] = tests;
  if (!first) return start;
  const all = [...tests.flatMap(reading), ...later];
  const plainCount = tests.some(remembers) ? tests.findIndex(remembers) : tests.length;
  const bounds = start.isComplete ? tests.slice(0, plainCount || 1).filter((test) => spanOf(test)) : [];
  if (bounds.length > 0) {
    const rest = tests.filter((test) => !bounds.includes(test));
    // Among the records of several files, one that is dropped could be the error of a missing file.
    const namesFiles = !hasOneInput(context.invocation.files) && !tellsFilesApart(context);
    const spans = bounds.map((test) => spanOf(test) ?? ([1, Infinity] as const));
    const stage = slicing([Math.max(...spans.map(([from]) => from)), Math.min(...spans.map(([, to]) => to))]);
    const rows = numberedFor({ ...start, expr: namesFiles ? checked(context, start.expr) : start.expr }, [
      ...rest.flatMap(reading),
      ...later,
    ]);
    return applyTests(context, stage ? filtered(rows, stage) : rows, rest, later);
  }
  const rows = numberedFor(start, all);
  const key = occurrenceKey(first);
  if (key) return applyTests(context, occurrences(context, rows, first, key), others, later);
  const bounding = argumentsOf(first, "in-range");
  if (bounding.length > 0)
    return applyTests(context, filtered(rows, runsOf(context, rows, bounding)), others, later);
  const test = tests.slice(1, plainCount).reduce((both, next) => logical(both, "&&", next), first);
  const split = plainCount < tests.length ? rows : splitFor(context, rows, [reading(test), later]);
  return applyTests(context, where(context, split, test), tests.slice(plainCount), later);
}

type Peel = (context: Context, steps: Steps, state: ReadonlySet<string>) => Narrowed | undefined;

function dependsOn(test: AwkExpr, ...changing: readonly ReadonlySet<string>[]): boolean {
  return namesIn(test).some((name) => changing.some((names) => names.has(name)));
}

/** One `if` around everything, perhaps after assignments that it does not depend on. */
const peelFilter: Peel = (context, steps, state) => {
  const [last, before] = [steps.at(-1), steps.slice(0, -1)];
  if (last?.kind !== "if" || (last.then.length > 0 && last.otherwise.length > 0)) return undefined;
  const isLocal = before
    .map(assignedVariable)
    .every((name) => name !== undefined && name !== "NF" && !state.has(name));
  if (!isLocal || dependsOn(last.test, state, namesWritten(before))) return undefined;
  const rest = [...before, ...last.then, ...last.otherwise];
  const test = last.then.length > 0 ? last.test : negation(last.test);
  const tests = conjuncts(test);
  if (!tests.every(fitsStage)) return undefined;
  return { steps: rest, keepsPositions: false, stages: (rows) => applyTests(context, rows, tests, rest) };
};

/** Whether the idiomatic style would read text as a number here, which can fail. */
function mayFailToConvert({ call, kinds }: Context, test: AwkExpr): boolean {
  const isText = (node: AwkExpr): boolean => (kinds.of(node) & (STRING & ~Kind.word)) !== 0;
  const converts = (node: AwkExpr): boolean => {
    if (node.kind === "sign") return isText(node.operand);
    if (node.kind === "call")
      return node.args.some(isText) && /^(int|sqrt|exp|log|sin|cos|atan2)$/.test(node.name);
    if (node.kind !== "arithmetic" && node.kind !== "compare") return false;
    const sides = [node.left, node.right];
    return (
      sides.some(isText) &&
      (node.kind === "arithmetic" || sides.every((side) => !only(kinds.of(side), TEXTUAL)))
    );
  };
  return call.idiomatic && subexpressions(test).some(converts);
}

function until(context: Context, test: AwkExpr, steps: Steps, isIncluded: boolean): Narrowed | undefined {
  // `take until` takes an error for the end.
  if (remembers(test) || mayFailToConvert(context, test)) return undefined;
  const stages = (start: Rows): Rows => {
    const [stop] = (start.isComplete && spanOf(test)) || [];
    const rows = numberedFor(start, stop === undefined ? [...reading(test), ...steps] : steps);
    const stage =
      stop === undefined
        ? nu`take until ${isIncluded && [bare("--include"), 1]} ${rowClosure(context, rows, [testOf(context, test)])}`
        : nu`first ${isIncluded ? stop : stop - 1}`;
    if (callsIn([stage]).has("into float")) context.refuse("it stops at a test that may fail");
    return { ...filtered(rows, stage), isComplete: start.isComplete };
  };
  return { steps, keepsPositions: true, stages };
}

function onlyFirst(rows: Rows): Rows {
  const stage = stagesOf(rows.expr).at(-1);
  const [count] = stage?.kind === "call" && stage.name === "first" ? stage.args : [];
  return count && literalNumber(count) === 1 ? rows : filtered(rows, nu`first 1`);
}

const peelExit: Peel = (context, steps, state) => {
  const [first, last] = [steps[0], steps.at(-1)];
  if (
    first?.kind === "if" &&
    isJump(first.then[0], "exit") &&
    first.otherwise.length + steps.length > 1 &&
    !dependsOn(first.test, state)
  )
    return until(context, first.test, [...first.otherwise, ...steps.slice(1)], false);
  const before = steps.slice(0, -1);
  if (jumpsTo(before, "exit")) return undefined;
  if (isJump(last, "exit"))
    return { steps: before, keepsPositions: false, stages: (rows) => onlyFirst(numberedFor(rows, before)) };
  if (
    last?.kind !== "if" ||
    !isJump(last.then.at(-1), "exit") ||
    last.otherwise.length > 0 ||
    before.length === 0
  )
    return undefined;
  if (dependsOn(last.test, state, namesWritten(before))) return undefined;
  const finale = last.then.length > 1 ? [when(last.test, last.then.slice(0, -1))] : [];
  return jumpsTo(finale, "exit") ? undefined : until(context, last.test, [...before, ...finale], true);
};

/** A loop over the fields that uses nothing else of the record makes each field a row. */
const peelFields: Peel = (context, [loop, more]) => {
  if (loop?.kind !== "each" || more || argumentsOf(loop.items, "record-fields").length === 0)
    return undefined;
  const body = withoutJump(loop.body, "continue");
  if (
    !body ||
    jumpsTo(body, "break", "exit") ||
    namesRead(body).has(RECORD_NAME) ||
    namesRead(body).has("NR")
  )
    return undefined;
  const each = (rows: Rows): Expr =>
    rows.shape === "fields"
      ? nu`${rows.expr} | flatten`
      : nu`${rows.expr} | each --flatten ${rowClosure(context, rows, [context.variable(FIELDS)])}`;
  return {
    steps: rewriteReads(body, (node) => (isVariable(node, loop.name) ? RECORD : node)),
    keepsPositions: false,
    stages: (rows) => ({ expr: each(rows), shape: "line" }),
  };
};

/** `state` names the variables that are carried from one record to the next. Undefined if no stream can do the rest. */
export function narrow(context: Context, steps: Steps, state: ReadonlySet<string>): Narrowed | undefined {
  const outer =
    peelExit(context, steps, state) ?? peelFilter(context, steps, state) ?? peelFields(context, steps, state);
  if (!outer)
    return jumpsTo(steps, "exit", "nextfile")
      ? undefined
      : { steps, keepsPositions: true, stages: (rows) => rows };
  const inner = narrow(context, outer.steps, state);
  return (
    inner && {
      steps: inner.steps,
      keepsPositions: outer.keepsPositions && inner.keepsPositions,
      stages: (rows) => inner.stages(outer.stages(rows)),
    }
  );
}
