/** Recognises the idioms that join lines before the real work starts. */
import { concat } from "../../src/nu/build.js";
import { hasStep, type Step, type Test } from "./steps.js";

interface Gathering {
  /** Lines in a group; undefined for all of them. */
  readonly size: number | undefined;
  /** A group that is short of lines skips the rest of the script, as after `N` on the last line. */
  readonly stopsShort: boolean;
  readonly rest: readonly Step[];
}

export function isJoin(step: Step | undefined): step is Extract<Step, { kind: "read" }> {
  return step?.kind === "read" && step.joins;
}

/** The steps under `$!`, or none. */
function unlessLast(step: Step | undefined): readonly Step[] {
  return step?.kind === "if" && step.test.kind === "not" && step.test.test.kind === "last" ? step.body : [];
}

/** `N;N`, `$!N`, and the usual ways to read everything: `:a;N;$!ba` and `:a;$!{N;ba}`. */
function byReading(steps: readonly Step[]): Gathering | undefined {
  const [first, second, third] = steps;
  if (first?.kind === "label") {
    const loops = (body: readonly Step[]): boolean =>
      body.length === 1 && body[0]?.kind === "jump" && body[0].label === first.label;
    const [join, ...after] = unlessLast(second);
    if (isJoin(join) && loops(after)) return { size: undefined, stopsShort: false, rest: steps.slice(2) };
    const joins = isJoin(second) || (isJoin(join) && after.length === 0);
    return joins && loops(unlessLast(third))
      ? { size: undefined, stopsShort: isJoin(second), rest: steps.slice(3) }
      : undefined;
  }
  if (unlessLast(first).length === 1 && isJoin(unlessLast(first)[0]))
    return { size: 2, stopsShort: false, rest: steps.slice(1) };
  const count = steps.findIndex((step) => !isJoin(step));
  return count > 0 ? { size: count + 1, stopsShort: true, rest: steps.slice(count) } : undefined;
}

function shapeOfTest(test: Test): string {
  if (test.kind === "not") return `${shapeOfTest(test.test)}!`;
  const isFirst =
    test.kind === "lines" && test.from === test.to && test.from.kind === "int" && test.from.value === 1n;
  if (isFirst) return "1";
  return test.kind === "last" ? "$" : "?";
}

/** Spells the few steps that the idioms below are made of as sed does, and any other as `?`. */
function shapeOf(step: Step): string {
  if (step.kind === "if") return shapeOfTest(step.test) + step.body.map(shapeOf).join(",");
  if (step.kind === "hold") return step.command;
  return step.kind === "end" ? "d" : "?";
}

const LEADING_NEWLINE: Step = { kind: "edit", apply: (line) => concat(["\n", line]), addsNewline: true };

/** `H`, `H;1h` or `1h;1!H`, and then `$!d;x` or, under `-n`, `${x;...}`. */
function byHolding(steps: readonly Step[]): Gathering | undefined {
  const shapes = steps.map(shapeOf);
  const dropsNewline = ["H;1h", "1h;1!H"].includes(shapes.slice(0, 2).join(";"));
  if (!dropsNewline && shapes[0] !== "H") return undefined;
  const [next, ...later] = steps.slice(dropsNewline ? 2 : 1);
  const isLastBlock = next?.kind === "if" && next.test.kind === "last" && later.length === 0;
  const afterDeleting = next && shapeOf(next) === "$!d" ? later : [];
  const [fetch, ...rest] = isLastBlock ? next.body : afterDeleting;
  if (!fetch || !/^[gx]$/.test(shapeOf(fetch)) || hasStep(rest, "hold")) return undefined;
  return { size: undefined, stopsShort: false, rest: dropsNewline ? rest : [LEADING_NEWLINE, ...rest] };
}

export function gatheringOf(steps: readonly Step[]): Gathering | undefined {
  return byReading(steps) ?? byHolding(steps);
}
