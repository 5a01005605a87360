/** What a script without memory makes of one line, as a tree of conditions. */
import { Declined } from "../../src/declined.js";
import type { Block, Expr } from "../../src/nu/ast.js";
import { and, bool, concat, declare, ifElse, list, not, or, spread, variable } from "../../src/nu/build.js";
import { nu, nuBlock } from "../../src/nu/template.js";
import { canAnswer, conditionOf, lineNumber, type Place, UNANSWERED } from "./conditions.js";
import { allSteps, isEdit, onlyEdits, type Output, positive, type Step, type Test } from "./steps.js";

export interface Item {
  /** A string, or a spread list of them. */
  readonly expr: Expr;
  /** It is the line itself, edited or not. */
  readonly isLine: boolean;
}

export type Outcome =
  | { readonly kind: "emit"; readonly items: readonly Item[] }
  | { readonly kind: "branch"; readonly condition: Expr; readonly then: Outcome; readonly otherwise: Outcome }
  | { readonly kind: "bind"; readonly statements: Block; readonly next: Outcome };

interface Path extends Place {
  readonly printed: readonly Item[];
  readonly appended: readonly Item[];
}

/** Beyond this many conditions, a loop reads better. */
const MAX_BRANCHES = 5;

/** Gives a name for the edited line that hides no variable of `kept`. */
type Namer = (kept: Block) => string;

export function outputOf(output: Output, place: Place): Expr {
  switch (output.kind) {
    case "line":
      return place.line;
    case "firstLine":
      return nu`${place.line} | split row "\n" | first`;
    case "number":
      return concat([lineNumber(place)]);
    case "text":
      return output.text;
    case "list":
      return spread(output.lines);
  }
}

function isCheap(expr: Expr): boolean {
  return (
    expr.kind === "variable" || expr.kind === "string" || (expr.kind === "member" && isCheap(expr.target))
  );
}

function readsLine(test: Test): boolean {
  return positive(test).kind === "match";
}

/** On the path where a line number matched, later tests of it have known answers. */
function given(test: Test, path: Path): Path {
  if (test.kind === "last") return { ...path, last: bool(true) };
  const isOneLine = test.kind === "lines" && test.from === test.to && test.from.kind === "int";
  return isOneLine ? { ...path, counter: { expr: test.from, start: 1 } } : path;
}

function without(test: Test, path: Path): Path {
  if (test.kind === "not") return given(test.test, path);
  return test.kind === "last" ? { ...path, last: bool(false) } : path;
}

function bound(statements: Block, next: Outcome | Declined): Outcome | Declined {
  return next instanceof Declined ? next : { kind: "bind", statements, next };
}

class Explorer {
  private branches = 0;

  constructor(
    private readonly namer: Namer,
    private readonly isOnlyLine: boolean,
  ) {}

  run(steps: readonly Step[], path: Path): Outcome | Declined {
    const [step, ...rest] = steps;
    if (!step || step.kind === "end") return { kind: "emit", items: [...path.printed, ...path.appended] };
    switch (step.kind) {
      case "edit":
        return this.run(rest, { ...path, line: step.apply(path.line) });
      case "label":
        return this.run(rest, path);
      case "jump": {
        const at = rest.findIndex((later) => later.kind === "label" && later.label === step.label);
        return at < 0 ? new Declined("its branches need a loop") : this.run(rest.slice(at), path);
      }
      case "print":
      case "append":
        return this.emit(step, rest, path);
      case "if":
        return this.branch(step, rest, path);
      case "while":
        return this.repeat(step, rest, path);
      case "quit":
        if (!this.isOnlyLine || step.status !== 0) return new Declined("quitting needs a loop");
        return this.run([], step.dropsAppended ? { ...path, appended: [] } : path);
      default:
        return new Declined("it needs a loop");
    }
  }

  private nextName({ printed, appended }: Path): string {
    return this.namer([...printed, ...appended].map(({ expr }) => expr));
  }

  /** Names the line, so that it is computed once. */
  private named(steps: readonly Step[], path: Path): Outcome | Declined {
    const name = this.nextName(path);
    const next = this.run(steps, { ...path, line: variable(name) });
    return bound([declare("let", name, path.line)], next);
  }

  private emit(
    step: Extract<Step, { kind: "print" | "append" }>,
    rest: readonly Step[],
    path: Path,
  ): Outcome | Declined {
    if (step.output.kind === "nextOf") return new Declined("R needs a loop");
    const isLine = step.output.kind === "line";
    const stop = rest.findIndex(({ kind }) => kind === "end" || kind === "quit");
    const later = allSteps(stop < 0 ? rest : rest.slice(0, stop));
    const isReused = later.some(
      (other) => other.kind === "if" || (other.kind === "print" && /ine$/.test(other.output.kind)),
    );
    if (isLine && isReused && !isCheap(path.line)) return this.named([step, ...rest], path);
    const item = { expr: outputOf(step.output, path), isLine };
    const list = step.kind === "print" ? "printed" : "appended";
    return this.run(rest, { ...path, [list]: [...path[list], item] });
  }

  private branch(step: Extract<Step, { kind: "if" }>, rest: readonly Step[], path: Path): Outcome | Declined {
    const { test, body } = step;
    if (!canAnswer(test, path)) return new Declined(UNANSWERED);
    const condition = conditionOf(test, path);
    if (condition.kind === "bool") return this.run(condition.value ? [...body, ...rest] : rest, path);
    if (!isCheap(path.line) && (readsLine(test) || onlyEdits(step))) return this.named([step, ...rest], path);
    if (body.every(isEdit) && (rest.length > 1 || !isCheap(path.line))) {
      const edited = body.reduce((line, edit) => edit.apply(line), path.line);
      return this.named(rest, { ...path, line: ifElse(condition, [edited], [path.line]) });
    }
    if (++this.branches > MAX_BRANCHES) return new Declined("it has too many conditions for one expression");
    const then = this.run([...body, ...rest], given(test, path));
    if (then instanceof Declined) return then;
    const otherwise = this.run(rest, without(test, path));
    return otherwise instanceof Declined ? otherwise : { kind: "branch", condition, then, otherwise };
  }

  private repeat(
    step: Extract<Step, { kind: "while" }>,
    rest: readonly Step[],
    path: Path,
  ): Outcome | Declined {
    const name = this.nextName(path);
    const place = { ...path, line: variable(name) };
    const edited = step.body.reduce<Expr>((line, edit) => edit.apply(line), place.line);
    const statements = nuBlock`
      mut ${name} = ${path.line}
      while ${conditionOf(step.test, place)} { ${place.line} = ${edited} }`;
    return bound(statements, this.run(rest, place));
  }
}

export function outcomeOf(steps: readonly Step[], place: Place, namer: Namer): Outcome | Declined {
  const isOnlyLine = place.counter?.expr.kind === "int";
  return new Explorer(namer, isOnlyLine).run(steps, { ...place, printed: [], appended: [] });
}

/** The items of every way through the tree. */
export function leavesOf(outcome: Outcome): (readonly Item[])[] {
  if (outcome.kind === "emit") return [outcome.items];
  return outcome.kind === "bind"
    ? leavesOf(outcome.next)
    : [outcome.then, outcome.otherwise].flatMap(leavesOf);
}

export function isOneString(items: readonly Item[]): boolean {
  return items.length === 1 && items[0]?.expr.kind !== "spread";
}

export function listOf(items: readonly Item[]): Expr {
  return list(items.map(({ expr }) => expr));
}

/** The tree as code, with `leaf` for the value of each way through it. */
export function codeOf(outcome: Outcome, leaf: (items: readonly Item[]) => Block): Block {
  if (outcome.kind === "emit") return leaf(outcome.items);
  if (outcome.kind === "bind") return [...outcome.statements, ...codeOf(outcome.next, leaf)];
  const [then, otherwise] = [codeOf(outcome.then, leaf), codeOf(outcome.otherwise, leaf)];
  if (then.length === 0) return otherwise.length === 0 ? [] : [ifElse(not(outcome.condition), otherwise)];
  return [ifElse(outcome.condition, then, otherwise)];
}

/** The condition under which the line is kept, if that is all that the tree decides. */
export function keepCondition(outcome: Outcome, line: Expr): Expr | undefined {
  if (outcome.kind === "bind") return undefined;
  if (outcome.kind === "emit") {
    const [only, other] = outcome.items;
    if (!only) return bool(false);
    return only.expr === line && !other ? bool(true) : undefined;
  }
  const { condition } = outcome;
  const [then, otherwise] = [keepCondition(outcome.then, line), keepCondition(outcome.otherwise, line)];
  if (!then || !otherwise) return undefined;
  if (then.kind === "bool") return then.value ? or(condition, otherwise) : and(not(condition), otherwise);
  if (otherwise.kind === "bool") return otherwise.value ? or(not(condition), then) : and(condition, then);
  return ifElse(condition, [then], [otherwise]);
}
