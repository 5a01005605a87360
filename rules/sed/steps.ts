/** A sed script as plain steps, with its regexes translated and its printing spelt out. */
import type { Expr } from "../../src/nu/ast.js";

export interface Edit {
  readonly kind: "edit";
  readonly apply: (line: Expr) => Expr;
  /** Pipeline stages that make the edit to each string of a list. */
  readonly overList?: readonly Expr[] | undefined;
  /** Pipeline stages that make the edit to every line of a whole text. */
  readonly overText?: readonly Expr[] | undefined;
  /** For a plain `s`: its regex, and the stage that replaces only the first match in a whole text. */
  readonly onceInText?: { readonly source: string; readonly stage: () => Expr | undefined } | undefined;
  readonly addsNewline: boolean;
  /** It changes nothing unless the line holds a newline. */
  readonly needsNewline?: boolean;
  /** It leaves an empty line as it is. */
  readonly keepsEmpty?: boolean;
  /** It also gives an unended last line its newline. */
  readonly endsLine?: boolean;
}

/** A test that needs no memory of earlier lines. */
export type LineTest =
  | {
      readonly kind: "match";
      readonly holds: (line: Expr) => Expr;
      readonly source?: string | undefined;
      /** The stage that drops the matching lines from a whole text. */
      readonly dropFromText?: () => Expr | undefined;
    }
  /** Line numbers, both included. Without `to` they run to the end. */
  | { readonly kind: "lines"; readonly from: Expr; readonly to: Expr | undefined }
  | { readonly kind: "step"; readonly first: number; readonly step: number }
  | { readonly kind: "last" };

export interface Range {
  readonly kind: "range";
  /** Absent for `0,/end/`, which is open from the start. */
  readonly from: LineTest | undefined;
  /** Absent for a range that runs to the end. */
  readonly to:
    | Extract<LineTest, { kind: "match" }>
    | { readonly kind: "line" | "following" | "multiple"; readonly number: Expr }
    | undefined;
}

export type Test =
  | LineTest
  | Range
  /** Inside a range: whether the line is its first or last, or its last. */
  | { readonly kind: "edge" | "closes"; readonly range: Range }
  /** The flag that `s` sets and `t` reads. */
  | { readonly kind: "replaced" }
  | { readonly kind: "not"; readonly test: Test };

export type Output =
  | { readonly kind: "line" | "firstLine" | "number" }
  | { readonly kind: "text"; readonly text: Expr }
  /** A list of lines, from a file. */
  | { readonly kind: "list"; readonly lines: Expr };

/** `R` appends only the next of a file's lines. */
export type Appended = Output | { readonly kind: "nextOf"; readonly lines: Expr };

export type Step =
  | Edit
  | { readonly kind: "if"; readonly test: Test; readonly body: readonly Step[] }
  | { readonly kind: "while"; readonly test: LineTest; readonly body: readonly Edit[] }
  | { readonly kind: "print"; readonly output: Output }
  /** Waits for the end of the cycle. */
  | { readonly kind: "append"; readonly output: Appended }
  | { readonly kind: "save"; readonly output: Output; readonly file: Expr }
  | { readonly kind: "label" | "jump"; readonly label: string }
  | { readonly kind: "setReplaced"; readonly value: boolean }
  | { readonly kind: "hold"; readonly command: "g" | "G" | "h" | "H" | "x" }
  /** `n` and `N`. `atEnd` runs if no line is left; it is empty where one must be. */
  | { readonly kind: "read"; readonly joins: boolean; readonly atEnd: readonly Step[] }
  /** `D`: drops the first line and runs the script again. */
  | { readonly kind: "restart" }
  /** Ends the cycle. */
  | { readonly kind: "end" }
  | { readonly kind: "quit"; readonly status: number; readonly dropsAppended: boolean };

export const PRINT_LINE: Step = { kind: "print", output: { kind: "line" } };
export const END: Step = { kind: "end" };

export function isEdit(step: Step): step is Edit {
  return step.kind === "edit";
}

export function printsLine(step: Step | undefined): boolean {
  return step?.kind === "print" && step.output.kind === "line";
}

/** Whether a step only changes the line. */
export function onlyEdits(step: Step): boolean {
  return isEdit(step) || (step.kind === "if" && step.body.every(onlyEdits));
}

export function negated(test: Test): Test {
  return test.kind === "not" ? test.test : { kind: "not", test };
}

export function positive(test: Test): Test {
  return test.kind === "not" ? test.test : test;
}

export function allSteps(steps: readonly Step[]): Step[] {
  return steps.flatMap((step) => [step, ...allSteps("body" in step ? step.body : [])]);
}

export function hasStep(steps: readonly Step[], ...kinds: readonly Step["kind"][]): boolean {
  return allSteps(steps).some((step) => kinds.includes(step.kind));
}

/** Every test without its negation, with the ranges that they ask about and the start of each. */
export function allTests(steps: readonly Step[]): Test[] {
  return allSteps(steps)
    .flatMap((step) => ("test" in step ? [positive(step.test)] : []))
    .flatMap((test): Test[] => ("range" in test ? [test, test.range] : [test]))
    .flatMap((test) => (test.kind === "range" && test.from ? [test, test.from] : [test]));
}

export function hasTest(steps: readonly Step[], ...kinds: readonly Test["kind"][]): boolean {
  return allTests(steps).some((test) => kinds.includes(test.kind));
}

export function rangesOf(steps: readonly Step[]): Range[] {
  return [...new Set(allTests(steps).filter((test) => test.kind === "range"))];
}

export function hasOutput(steps: readonly Step[], ...kinds: readonly Appended["kind"][]): boolean {
  return allSteps(steps).some((step) => "output" in step && kinds.includes(step.output.kind));
}

export function usesNumbers(steps: readonly Step[]): boolean {
  const counts = rangesOf(steps).some(({ to }) => to !== undefined && to.kind !== "match");
  return counts || hasTest(steps, "lines", "step") || hasOutput(steps, "number");
}

/** Whether the steps would notice that earlier lines of the input were taken out. */
export function usesPosition(steps: readonly Step[]): boolean {
  return usesNumbers(steps) || hasTest(steps, "last") || hasStep(steps, "read");
}

/** Whether one string of the output can stand for several lines. */
export function joinsLines(steps: readonly Step[]): boolean {
  return allSteps(steps).some((step) => {
    if (step.kind === "edit") return step.addsNewline;
    return step.kind === "read" ? step.joins : step.kind === "hold" && /[GH]/.test(step.command);
  });
}
