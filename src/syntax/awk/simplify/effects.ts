/** Moves the effects out of expressions, into steps that run just before them. */
import { type Expr, type ExprOf, type Place, unsupported } from "../ast.js";
import { arithmetic, call, not, number, RECORD, variable } from "../build.js";
import { assign, namesWritten, type Step, type Steps, when } from "../steps.js";
import { mapOperands, namesIn } from "../walk.js";
import { simplifyCall } from "./calls.js";
import { simplifyGetline } from "./getline.js";
import type { Setting } from "./setting.js";

/** How an expression's value is used. */
export type Use = "value" | "test" | "nothing";

export class Effects {
  private steps: Step[] = [];

  constructor(
    readonly setting: Setting,
    /** Gives the program-wide name of a variable, which differs for a function's parameters. */
    readonly rename: (name: string) => string,
  ) {}

  emit(...steps: Steps): void {
    this.steps.push(...steps);
  }

  /** Runs `work`, and gives the steps that it emitted instead of keeping them. */
  apart<Result>(work: () => Result): [Steps, Result] {
    const outer = this.steps;
    this.steps = [];
    const result = work();
    const inner = this.steps;
    this.steps = outer;
    return [inner, result];
  }

  temporary(hint: string, value: Expr): ExprOf<"variable"> {
    const name = variable(this.setting.freshName(hint));
    this.emit(assign(name, value));
    return name;
  }

  /** Simplifies operands from left to right. One that a later effect would change is saved first. */
  operands(
    operands: readonly Expr[],
    simplify: (operand: Expr, at: number) => Expr = (operand) => this.pure(operand),
  ): Expr[] {
    const done: Expr[] = [];
    operands.forEach((operand, at) => {
      const [steps, value] = this.apart(() => simplify(operand, at));
      const changed = namesWritten(steps);
      done.forEach((earlier, position) => {
        if (!namesIn(earlier).some((name) => changed.has(name))) return;
        done[position] = this.temporary("before", earlier);
      });
      this.emit(...steps);
      done.push(value);
    });
    return done;
  }

  pattern(expr: Expr): Expr {
    return expr.kind === "regex" ? expr : this.pure(expr);
  }

  place(target: Expr | undefined): Place {
    const place = target && this.pure(target);
    if (place?.kind !== "variable" && place?.kind !== "field" && place?.kind !== "element")
      return unsupported("it assigns to something that is not translated");
    if (place.kind === "variable" && ["NR", "FNR", "FILENAME", "ARGIND"].includes(place.name))
      unsupported(`it assigns to ${place.name}`);
    return place;
  }

  run(expr: Expr): void {
    const value = this.pure(expr, "nothing");
    if (expr.kind === "element" && value.kind === "element")
      this.emit({ kind: "touch", array: value.array, index: value.index });
  }

  pure(expr: Expr, use: Use = "value"): Expr {
    switch (expr.kind) {
      case "regex":
        return { kind: "matches", subject: RECORD, pattern: expr };
      case "variable":
        return variable(this.rename(expr.name));
      case "element":
      case "in":
        return this.subscripted(expr);
      case "assign":
        return this.assignment(expr);
      case "increment":
        return this.increment(expr, use);
      case "not":
        return not(this.pure(expr.operand, "test"));
      case "logical":
        return this.logical(expr);
      case "conditional":
        return this.conditional(expr, use);
      case "call":
        return simplifyCall(this, expr, use);
      case "getline":
        return simplifyGetline(this, expr);
      default:
        return this.composite(expr);
    }
  }

  private composite(expr: Expr): Expr {
    const written: Expr[] = [];
    mapOperands(expr, (operand) => (written.push(operand), operand));
    const isPattern = (at: number): boolean => expr.kind === "matches" && at === 1;
    const values = this.operands(written, (operand, at) =>
      isPattern(at) ? this.pattern(operand) : this.pure(operand),
    );
    return mapOperands(expr, (operand) => values.shift() ?? operand);
  }

  private subscripted(expr: ExprOf<"element" | "in">): Expr {
    const index = this.pure(expr.index);
    if (expr.kind === "element" && expr.array === "ENVIRON") return call("environment-value", index);
    const isOrder = expr.array === "PROCINFO" && index.kind === "string" && index.value === "sorted_in";
    return isOrder ? variable("sorted_in") : { ...expr, array: this.rename(expr.array), index };
  }

  private assignment({ target, operator, value }: ExprOf<"assign">): Expr {
    const simplify = (operand: Expr, at: number): Expr =>
      at === 0 ? this.pure(operand) : this.place(operand);
    const [given = value, place] = this.operands([value, target], simplify) as [Expr, Place];
    this.emit(assign(place, operator ? arithmetic(place, operator, given) : given));
    return !operator && (given.kind === "string" || given.kind === "number") ? given : place;
  }

  private increment({ target, operator, prefix }: ExprOf<"increment">, use: Use): Expr {
    const place = this.place(target);
    const keepsOld = !prefix && use !== "nothing";
    const result = keepsOld
      ? this.temporary("before", { kind: "sign", operator: "+", operand: place })
      : place;
    this.emit(assign(place, arithmetic(place, operator, number(1))));
    return result;
  }

  private logical(expr: ExprOf<"logical">): Expr {
    const left = this.pure(expr.left, "test");
    const [steps, right] = this.apart(() => this.pure(expr.right, "test"));
    if (steps.length === 0) return { ...expr, left, right };
    const holds = this.temporary("holds", not(not(left)));
    this.emit(when(expr.operator === "&&" ? holds : not(holds), [...steps, assign(holds, not(not(right)))]));
    return holds;
  }

  private conditional(expr: ExprOf<"conditional">, use: Use): Expr {
    const test = this.pure(expr.test, "test");
    const [thenSteps, then] = this.apart(() => this.pure(expr.then, use));
    const [otherSteps, otherwise] = this.apart(() => this.pure(expr.otherwise, use));
    if (thenSteps.length + otherSteps.length === 0) return { ...expr, test, then, otherwise };
    const chosen = variable(this.setting.freshName("chosen"));
    this.emit(when(test, [...thenSteps, assign(chosen, then)], [...otherSteps, assign(chosen, otherwise)]));
    return chosen;
  }
}
