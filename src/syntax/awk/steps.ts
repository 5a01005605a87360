/**
 * The simplified form of an awk program: every effect is a step of its own, so expressions are pure.
 * Names that start with `#` are the translator's own.
 */
import type { Definition, Expr, Jump, Nodes, Place, Redirect } from "./ast.js";
import { concat, variable } from "./build.js";
import { mapOperands, nameOf, RECORD_NAME, rewrite, subexpressions } from "./walk.js";

interface StepShapes {
  assign: { target: Place; value: Expr };
  /** Creates the element if it is missing, as any mention of it does. */
  touch: { array: string; index: Expr };
  delete: { array: string; index?: Expr };
  output: { text: Expr; redirect?: Redirect };
  /** A call that has an effect, as a function that prints does. */
  perform: { call: Expr };
  if: { test: Expr; then: Steps; otherwise: Steps };
  while: { test: Expr; body: Steps };
  each: { name: string; items: Expr; body: Steps };
  jump: { to: Jump; value?: Expr };
}

export type Step = Nodes<StepShapes>;
export type StepOf<Kind extends Step["kind"]> = Extract<Step, { kind: Kind }>;
export type Steps = readonly Step[];

const SECTIONS = ["begin", "beginFile", "main", "endFile", "end"] as const;

export interface Script extends Readonly<Record<(typeof SECTIONS)[number], Steps>> {
  readonly functions: readonly Definition<Steps>[];
}

export const EXIT_STATUS = "#exit_status";

export function assign(target: Place | string, value: Expr): Step {
  return { kind: "assign", target: typeof target === "string" ? variable(target) : target, value };
}

export function when(test: Expr, then: Steps, otherwise: Steps = []): Step {
  return { kind: "if", test, then, otherwise };
}

export function jump(to: Jump): Step {
  return { kind: "jump", to };
}

export function isJump(step: Step | undefined, to: Jump): boolean {
  return step?.kind === "jump" && step.to === to;
}

/** The variable that a step assigns as a whole. */
export function assignedVariable(step: Step | undefined): string | undefined {
  return step?.kind === "assign" && step.target.kind === "variable" ? step.target.name : undefined;
}

/** Maps the expressions that a step itself reads. */
export function mapReads(step: Step, map: (expr: Expr) => Expr): Step {
  switch (step.kind) {
    case "assign":
      return { ...step, value: map(step.value), target: mapOperands(step.target, map) };
    case "touch":
      return { ...step, index: map(step.index) };
    case "delete":
      return { ...step, index: step.index && map(step.index) };
    case "output": {
      const redirect = step.redirect && { ...step.redirect, target: map(step.redirect.target) };
      return { ...step, text: map(step.text), redirect };
    }
    case "perform":
      return { ...step, call: map(step.call) };
    case "if":
    case "while":
      return { ...step, test: map(step.test) };
    case "each":
      return { ...step, items: map(step.items) };
    case "jump":
      return { ...step, value: step.value && map(step.value) };
  }
}

export function mapBodies(step: Step, map: (body: Steps) => Steps): Step {
  if (step.kind === "if") return { ...step, then: map(step.then), otherwise: map(step.otherwise) };
  return "body" in step ? { ...step, body: map(step.body) } : step;
}

/** Replaces each step at any depth, inner ones first. */
export function replaceSteps(steps: Steps, replace: (step: Step) => Step | Steps): Steps {
  return steps.flatMap((step) => replace(mapBodies(step, (body) => replaceSteps(body, replace))));
}

/** Rewrites every expression that the steps read, and joins the texts that become adjacent. */
export function rewriteReads(steps: Steps, change: (node: Expr) => Expr): Steps {
  const joining = (node: Expr): Expr => (node.kind === "concat" ? concat(node.parts) : change(node));
  return replaceSteps(steps, (step) => mapReads(step, (expr) => rewrite(expr, joining)));
}

export function mapScript(script: Script, map: (steps: Steps) => Steps): Script {
  const functions = script.functions.map((definition) => ({ ...definition, body: map(definition.body) }));
  return SECTIONS.reduce((all, name) => ({ ...all, [name]: map(script[name]) }), { ...script, functions });
}

export function wholeScript(script: Script): Steps {
  return [...SECTIONS.flatMap((name) => script[name]), ...script.functions.flatMap(({ body }) => body)];
}

/** The steps at any depth. */
export function stepsIn(steps: Steps, found: Step[] = []): Step[] {
  for (const step of steps) {
    found.push(step);
    mapBodies(step, (body) => (stepsIn(body, found), body));
  }
  return found;
}

/** Every expression node that the steps read. */
export function readsIn(steps: Steps): Expr[] {
  const found: Expr[] = [];
  for (const step of stepsIn(steps)) mapReads(step, (expr) => (subexpressions(expr, found), expr));
  return found;
}

export function namesRead(steps: Steps): Set<string> {
  return new Set(readsIn(steps).flatMap((node) => nameOf(node) ?? []));
}

export function nameWritten(step: Step): string | undefined {
  if (step.kind === "assign") return nameOf(step.target);
  return "array" in step ? step.array : undefined;
}

export function namesWritten(steps: Steps): Set<string> {
  return new Set(stepsIn(steps).flatMap((step) => nameWritten(step) ?? []));
}

export function prints(steps: Steps): boolean {
  return stepsIn(steps).some((step) => step.kind === "output" || step.kind === "perform");
}

export function jumpsTo(steps: Steps, ...targets: readonly Jump[]): boolean {
  return stepsIn(steps).some((step) => step.kind === "jump" && targets.includes(step.to));
}

export function usesRecord(steps: Steps): boolean {
  return namesRead(steps).has(RECORD_NAME) || namesWritten(steps).has(RECORD_NAME);
}
