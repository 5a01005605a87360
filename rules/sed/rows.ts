/** A script without memory as one `where` or `each`, over lines or over rows that add their position. */
import { Declined } from "../../src/declined.js";
import { IT, whereItems } from "../../src/engine/patterns/where.js";
import type { ToolCall } from "../../src/engine/tool.js";
import type { Block, Expr } from "../../src/nu/ast.js";
import { bool, call, closure, member, pipe, variable } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { mentions } from "../../src/nu/walk.js";
import { localName } from "../grep/names.js";
import { conditionOf, type Place } from "./conditions.js";
import {
  codeOf,
  isOneString,
  type Item,
  keepCondition,
  leavesOf,
  listOf,
  type Outcome,
  outcomeOf,
} from "./outcomes.js";
import { hasTest, type LineTest, positive, type Range, rangesOf, type Step, usesNumbers } from "./steps.js";

/** What the caller has settled for the whole pipeline. */
export interface Frame {
  /** Code whose variables must stay visible. */
  readonly scope: Block;
  /** Leave a list that ends in sed's own text nested, which is how `edit-lines` tells it from a line. */
  readonly nestsText?: boolean;
  /** Set in the idiomatic style. It records that the input is taken to have lines. */
  readonly assumeLines?: (() => void) | undefined;
  /** A range is left to a loop, which needs no helper. */
  readonly leavesRanges?: boolean;
}

function closureOutcome(steps: readonly Step[], place: Place, { scope }: Frame): Outcome | Declined {
  return outcomeOf(steps, place, (kept) =>
    localName(mentions(kept, "line") ? "edited" : "line", [...scope, ...kept]),
  );
}

/** A closure that tests a line, and its index where it needs that. */
export function testClosure(test: LineTest, { scope }: Frame): Expr {
  const [line, index] = [localName("line", scope), localName("index", scope)];
  const condition = conditionOf(test, { line: variable(line), counter: { expr: variable(index), start: 0 } });
  return closure(mentions([condition], index) ? [line, index] : [line], [condition]);
}

function rangeMarker({ from, to }: Range, frame: Frame): Expr | Declined {
  const opens = from && testClosure(from, frame);
  if (to?.kind === "following" && opens) return call("mark-following", to.number, opens);
  if (to && to.kind !== "match") return new Declined("its range needs a loop");
  const closes = to ? testClosure(to, frame) : closure([], [bool(false)]);
  return opens ? call("mark-range", opens, closes) : call("mark-through", closes);
}

/** The stage that adds its position to each line, if the steps ask for that. */
export function positionStage(steps: readonly Step[]): Expr | undefined {
  if (hasTest(steps, "last")) return call("mark-last");
  return usesNumbers(steps) ? call("enumerate") : undefined;
}

/** The stage that makes rows of the lines, if the steps need more than the line itself. */
function rowsStage(steps: readonly Step[], frame: Frame): Expr | undefined | Declined {
  const [range, other] = rangesOf(steps);
  const [first] = steps;
  if (!range) return positionStage(steps);
  const comesFirst = first?.kind === "if" && rangesOf([{ ...first, body: [] }]).length > 0;
  // A loop tracks only a range that is itself the address.
  const isLeft = frame.leavesRanges && first?.kind === "if" && positive(first.test).kind === "range";
  return other || !comesFirst || isLeft || hasTest(steps, "last")
    ? new Declined("its ranges need a loop")
    : rangeMarker(range, frame);
}

function rowPlace(row: Expr, steps: readonly Step[]): Place {
  const state = { inside: member(row, "inside"), opens: member(row, "opens"), closes: member(row, "closes") };
  return {
    line: member(row, "item"),
    counter: { expr: member(row, "index"), start: 0 },
    last: member(row, "last"),
    ranges: new Map(rangesOf(steps).map((range) => [range, state])),
  };
}

function filtered(
  lines: Expr,
  rows: Expr | undefined,
  steps: readonly Step[],
  frame: Frame,
): Expr | undefined | Declined {
  if (mentions(frame.scope, IT.name)) return undefined;
  const place = rows ? rowPlace(IT, steps) : { line: IT };
  const outcome = closureOutcome(steps, place, frame);
  if (outcome instanceof Declined) return outcome;
  const condition = keepCondition(outcome, place.line);
  if (!condition) return undefined;
  return rows ? nu`${whereItems(pipe(lines, rows), condition)} | get item` : whereItems(lines, condition);
}

function endsInText(items: readonly Item[]): boolean {
  return items.at(-1)?.isLine === false;
}

/** Backwards, the last line is the first, which `enumerate` can tell. */
function fromTheEnd(lines: Expr, steps: readonly Step[], frame: Frame): Expr | undefined {
  if (
    !frame.assumeLines ||
    frame.nestsText ||
    !hasTest(steps, "last") ||
    usesNumbers(steps) ||
    hasTest(steps, "range")
  )
    return undefined;
  const row = variable(localName("row", frame.scope));
  const outcome = closureOutcome(steps, { line: member(row, "item"), last: nu`${row}.index == 0` }, frame);
  if (outcome instanceof Declined) return undefined;
  const body = codeOf(outcome, (items) =>
    items.length === 0 || isOneString(items) ? items.map(({ expr }) => expr) : [listOf(items)],
  );
  const isFlat = leavesOf(outcome).every((items) => items.length === 0 || isOneString(items));
  return nu`${lines} | reverse | enumerate | each ${closure([row.name], body)} | reverse | ${!isFlat && nu`flatten`}`;
}

export function eachLine(lines: Expr, steps: readonly Step[], frame: Frame): Expr | Declined {
  const reversed = fromTheEnd(lines, steps, frame);
  if (reversed) return reversed;
  const rows = rowsStage(steps, frame);
  if (rows instanceof Declined) return rows;
  const kept = filtered(lines, rows, steps, frame);
  if (kept) return kept;
  const name = localName(rows ? "row" : "line", frame.scope);
  const outcome = closureOutcome(
    steps,
    rows ? rowPlace(variable(name), steps) : { line: variable(name) },
    frame,
  );
  if (outcome instanceof Declined) return outcome;
  const leaves = leavesOf(outcome).filter((items) => items.length > 0);
  const nests = frame.nestsText && leaves.some(endsInText);
  if (nests && !leaves.every((items) => endsInText(items) || isOneString(items)))
    return new Declined("it is not certain what ends its output");
  const body = codeOf(outcome, (items) => {
    if (items.length === 0) return [];
    const isBare = isOneString(items) && !(nests && endsInText(items));
    return isBare ? items.map(({ expr }) => expr) : [listOf(items)];
  });
  const each = call("each", closure([name], body));
  return pipe(
    lines,
    ...(rows ? [rows] : []),
    each,
    ...(nests || leaves.every(isOneString) ? [] : [call("flatten")]),
  );
}

export function frameOf(call: ToolCall, scope: Block): Frame {
  return { scope, assumeLines: call.idiomatic ? () => void call.assume("well-formed-data") : undefined };
}
