/** Turns the tests of a script into Nushell conditions. */
import type { Expr } from "../../src/nu/ast.js";
import { and, binary, bool, int, not, or } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import type { Range, Test } from "./steps.js";

/** The line's position. `enumerate` counts from 0, and sed from 1. */
export interface Counter {
  readonly expr: Expr;
  readonly start: 0 | 1;
}

export interface RangeState {
  readonly inside: Expr;
  readonly opens: Expr;
  readonly closes: Expr;
}

/** What the generated code knows about the current line. */
export interface Place {
  readonly line: Expr;
  readonly counter?: Counter | undefined;
  readonly last?: Expr | undefined;
  readonly replaced?: Expr | undefined;
  readonly ranges?: ReadonlyMap<Range, RangeState> | undefined;
}

export const UNANSWERED = "its addresses need a loop";

export function plus(number: Expr, amount: number | bigint): Expr {
  const change = BigInt(amount);
  if (number.kind === "int") return int(number.value + change);
  if (change === 0n) return number;
  return change < 0n ? binary(number, "-", int(-change)) : binary(number, "+", int(change));
}

/** Whether the code at this place has what it takes to answer the test. */
export function canAnswer(test: Test, place: Place): boolean {
  switch (test.kind) {
    case "match":
      return true;
    case "lines":
    case "step":
      return place.counter !== undefined;
    case "last":
    case "replaced":
      return place[test.kind] !== undefined;
    case "range":
      return place.ranges?.has(test) === true;
    case "edge":
    case "closes":
      return canAnswer(test.range, place);
    case "not":
      return canAnswer(test.test, place);
  }
}

function known<Fact>(fact: Fact | undefined): Fact {
  if (fact === undefined) throw new RangeError("A sed test is asked at a place that cannot answer it");
  return fact;
}

export function lineNumber(place: Place): Expr {
  const { expr, start } = known(place.counter);
  return plus(expr, 1 - start);
}

function compareNumber(place: Place, operator: "==" | "<=" | ">=", number: Expr): Expr {
  const { expr, start } = known(place.counter);
  const limit = plus(number, start - 1);
  if (expr.kind !== "int" || limit.kind !== "int") return binary(expr, operator, limit);
  return bool(expr.value === limit.value || operator === (expr.value < limit.value ? "<=" : ">="));
}

function withinLines(place: Place, from: Expr, to: Expr | undefined): Expr {
  if (from === to) return compareNumber(place, "==", from);
  const begun = from.kind === "int" && from.value <= 1n ? bool(true) : compareNumber(place, ">=", from);
  return to ? and(begun, compareNumber(place, "<=", to)) : begun;
}

function onStep(place: Place, first: number, step: number): Expr {
  const { expr, start } = known(place.counter);
  const remainder = (first + start - 1 + step) % step;
  const inStep =
    expr.kind === "int"
      ? bool(Number(expr.value) % step === remainder)
      : nu`${expr} mod ${step} == ${remainder}`;
  return first > step ? and(compareNumber(place, ">=", int(first)), inStep) : inStep;
}

/** For a test that the place `canAnswer`. */
export function conditionOf(test: Test, place: Place): Expr {
  switch (test.kind) {
    case "match":
      return test.holds(place.line);
    case "lines":
      return withinLines(place, test.from, test.to);
    case "step":
      return onStep(place, test.first, test.step);
    case "last":
    case "replaced":
      return known(place[test.kind]);
    case "range":
      return known(place.ranges?.get(test)).inside;
    case "edge":
    case "closes": {
      const { opens, closes } = known(place.ranges?.get(test.range));
      return test.kind === "edge" ? or(opens, closes) : closes;
    }
    case "not":
      return not(conditionOf(test.test, place));
  }
}
