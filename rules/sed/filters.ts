/** Addresses that Nushell's list commands say directly. Each function gives undefined where there is none. */
import { generating } from "../../src/engine/patterns/where.js";
import type { Expr } from "../../src/nu/ast.js";
import { and, binary, bool, ifElse, int, not, or, variable } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { localName } from "../grep/names.js";
import { plus } from "./conditions.js";
import { type Frame, testClosure } from "./rows.js";
import type { Range, Test } from "./steps.js";

type Lines = Extract<Test, { kind: "lines" }>;

type Match = Extract<Test, { kind: "match" }>;

function skipping(count: Expr): Expr[] {
  if (count.kind !== "int" || count.value > 1n) return [nu`skip ${count}`];
  return count.value === 0n ? [] : [nu`skip 1`];
}

function keepLines({ from, to }: Lines): Expr[] {
  const before = plus(from, -1);
  if (!to) return skipping(before);
  if (from === to) return [...skipping(before), nu`first 1`];
  const count = before.kind === "int" ? plus(to, -before.value) : binary(to, "-", before);
  return [...skipping(before), nu`first ${count}`];
}

function dropLines({ from, to }: Lines): Expr[] {
  const start = plus(from, -1);
  if (!to) return [nu`first ${start}`];
  if (from.kind === "int" && from.value === 1n) return [nu`skip ${to}`];
  return [
    nu`drop nth ${from === to ? start : { kind: "range", from: start, to: plus(to, -1), exclusive: false }}`,
  ];
}

function stepStages(first: number, step: number, keeps: boolean): Expr[] | undefined {
  if (keeps) return [...skipping(int((first || step) - 1)), nu`every ${step}`];
  if (first === 1) return [nu`every ${step} --skip`];
  return step === 2 && first % 2 === 0 && first <= 2 ? [nu`every 2`] : undefined;
}

/** The line that opens a range is not tested for its end. */
function runStage(from: Match, to: Match, keeps: boolean, { scope }: Frame): Expr {
  const [line, inside] = [variable(localName("line", scope)), variable(localName("inside", scope))];
  const staysOpen = not(and(inside, to.holds(line)));
  const [within, outside] = keeps
    ? [nu`{out: ${line}, next: ${staysOpen}}`, nu`{next: false}`]
    : [nu`{next: ${staysOpen}}`, nu`{out: ${line}, next: false}`];
  return generating(line.name, inside.name, bool(false), [
    ifElse(or(inside, from.holds(line)), [within], [outside]),
  ]);
}

function rangeStages({ from, to }: Range, keeps: boolean, frame: Frame): Expr[] | undefined {
  if (from?.kind === "match" && !to) {
    const opens = testClosure(from, frame);
    return [keeps ? nu`skip until ${opens}` : nu`take until ${opens}`];
  }
  if (to?.kind !== "match") return undefined;
  const closes = testClosure(to, frame);
  if (!from) return keeps ? undefined : [nu`skip until ${closes}`, nu`skip 1`];
  if (from.kind === "match" && frame.assumeLines) return [runStage(from, to, keeps, frame)];
  const opensAtTop = from.kind === "lines" && from.from.kind === "int" && from.from.value === 1n;
  return opensAtTop && !keeps ? [nu`skip 1`, nu`skip until ${closes}`, nu`skip 1`] : undefined;
}

/** Stages that keep the lines that pass the test or, without `keeps`, the others. */
export function filterStages(test: Test, keeps: boolean, frame: Frame): Expr[] | undefined {
  switch (test.kind) {
    case "not":
      return filterStages(test.test, !keeps, frame);
    case "lines":
      return keeps ? keepLines(test) : dropLines(test);
    case "step":
      return stepStages(test.first, test.step, keeps);
    case "last":
      return [keeps ? nu`last 1` : nu`drop 1`];
    case "range":
      return rangeStages(test, keeps, frame);
    default:
      return undefined;
  }
}

/** The stage that stops before the first line that passes the test or, with `includes`, after it. */
export function stopStage(test: Test, includes: boolean, frame: Frame): Expr | undefined {
  if (test.kind === "lines") return nu`first ${plus(test.from, includes ? 0 : -1)}`;
  const holds = test.kind === "not" ? test.test : test;
  // `take until --include` needs Nushell 0.115.
  if (holds.kind !== "match" || includes) return undefined;
  const check = testClosure(holds, frame);
  return holds === test ? nu`take until ${check}` : nu`take while ${check}`;
}
