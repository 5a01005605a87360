/** Lowers addresses to tests, and finds what the empty regex stands for. */
import { asCertainInt, type Value } from "../../src/engine/value.js";
import type { Expr } from "../../src/nu/ast.js";
import { binary, int, NULL } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import type { Address, Command, RangeEnd, Regex } from "../../src/syntax/sed/ast.js";
import { plus } from "./conditions.js";
import { type Dialect, matchTest } from "./patterns.js";
import type { LineTest, Range, Test } from "./steps.js";

/** What is known on reaching a command. */
export interface Reached extends Dialect {
  /** The regex that ran last; or a range, one of whose two regexes did, on the line as it still is. */
  readonly lastRegex: Regex<Value> | Range | undefined;
  /** The command runs exactly once for each line. */
  readonly everyLine: boolean;
  /** It can run more than once for a line. */
  readonly repeats: boolean;
  readonly notLast: boolean;
}

function numberOf(number: number | Value, { refusals }: Reached): Expr {
  if (typeof number === "number") return int(number);
  return (
    asCertainInt(number) ??
    refusals.refuse("a variable in an address could hold more than a line number", NULL)
  );
}

export function regexesOf(command: Command<Value>): Regex<Value>[] {
  const { from, to } = command.selector;
  return [from, to, command].flatMap((part) => (part && "regex" in part ? [part.regex] : []));
}

/** The script's regex, if it has just one besides the empty ones, and that is written by command `at`. */
export function onlyRegex(all: readonly Command<Value>[], at: number): Regex<Value> | undefined {
  const [only, other] = all.flatMap(regexesOf).filter(({ source }) => source.length > 0);
  return only &&
    !other &&
    all
      .slice(0, at + 1)
      .flatMap(regexesOf)
      .includes(only)
    ? only
    : undefined;
}

export function resolved(regex: Regex<Value>, { lastRegex, refusals }: Reached): Regex<Value> {
  if (regex.source.length > 0) return regex;
  const isKnown = lastRegex && "source" in lastRegex && !regex.ignoreCase && !regex.multiline;
  return isKnown ? lastRegex : refusals.refuse("what its empty regex stands for depends on the input", regex);
}

function lineTest(address: Address<Value>, reached: Reached): LineTest {
  if (address.kind === "match") return matchTest(resolved(address.regex, reached), reached);
  if (address.kind !== "line") return address;
  const number = numberOf(address.line, reached);
  return { kind: "lines", from: number, to: number };
}

/** The last line of a range that starts at a line number, where that can be told without running it. */
function lastNumber(first: Expr, end: RangeEnd<Value>, reached: Reached): Expr | undefined {
  if (end.kind === "line") {
    const last = numberOf(end.line, reached);
    if (first.kind === "int" && last.kind === "int") return last.value > first.value ? last : first;
    return nu`[${first} ${last}] | math max`;
  }
  if (end.kind !== "following" || !reached.everyLine) return undefined;
  const count = numberOf(end.count, reached);
  return count.kind === "int" ? plus(first, count.value) : binary(first, "+", count);
}

function rangeEnd(end: RangeEnd<Value>, reached: Reached): Range["to"] {
  switch (end.kind) {
    case "last":
      return undefined;
    case "match":
      return matchTest(resolved(end.regex, reached), reached);
    case "line":
      return { kind: "line", number: numberOf(end.line, reached) };
    case "following":
      return { kind: "following", number: numberOf(end.count, reached) };
    case "multiple":
      return { kind: end.of === 0 ? "following" : "multiple", number: int(end.of) };
    case "step":
      reached.refusals.add("a range that ends at a step is not translated");
      return undefined;
  }
}

function rangeTest(start: Address<Value>, end: RangeEnd<Value>, reached: Reached): Test {
  const opensEarly = start.kind === "line" && start.line === 0;
  const from = opensEarly ? undefined : lineTest(start, reached);
  if (from?.kind === "lines" && !reached.repeats) {
    const to = lastNumber(from.from, end, reached);
    if (to || end.kind === "last") return { ...from, to };
  }
  const to = rangeEnd(
    end,
    start.kind === "match" ? { ...reached, lastRegex: resolved(start.regex, reached) } : reached,
  );
  const counts = from?.kind === "lines" || (to ? to.kind !== "match" : reached.repeats);
  if (counts && !reached.everyLine)
    reached.refusals.add("a range counts lines, and some lines may not reach it");
  return { kind: "range", from, to };
}

/** The test of a command's addresses, and the regex that ran last once it has passed or failed. */
export function addressTest(
  from: Address<Value>,
  to: RangeEnd<Value> | undefined,
  reached: Reached,
): { test: Test; lastRegex: Reached["lastRegex"] } {
  const { lastRegex } = reached;
  if (!to) {
    if (from.kind !== "match") return { test: lineTest(from, reached), lastRegex };
    if (from.regex.source.length === 0 && lastRegex && "kind" in lastRegex)
      return { test: { kind: "edge", range: lastRegex }, lastRegex };
    return { test: lineTest(from, reached), lastRegex: resolved(from.regex, reached) };
  }
  const test = rangeTest(from, to, reached);
  if (from.kind !== "match" && to.kind !== "match") return { test, lastRegex };
  if (test.kind !== "range" || to.kind !== "match") return { test, lastRegex: undefined };
  if (!test.from) return { test, lastRegex: resolved(to.regex, reached) };
  return { test, lastRegex: from.kind === "match" ? test : undefined };
}
