/** What `if`, `case` and every other choice among branches share. */
import type { Expr, NodeOf } from "../../nu/ast.js";
import type { Context } from "../context.js";
import { isSuccess, type Outcome } from "../result.js";
import { blockOf, outcomeOf } from "../settle.js";

/** The form in which branches must give their status. None, if all of them succeed. */
export function wantOf(branches: readonly Outcome[], context: Context): Context["want"] {
  return branches.every(({ status }) => isSuccess(status)) ? "ignore" : context.want;
}

export interface Arm {
  readonly pattern?: Expr;
  readonly guard?: Expr;
  translate(context: Context): Outcome;
}

/** A `match` of which exactly one arm runs. The last arm is the default. `reshape` may give it another form. */
export function chooseAmong(
  subject: Expr,
  choices: readonly Arm[],
  context: Context,
  reshape = (match: NodeOf<"match">): Expr => match,
): Outcome {
  const outcomes = choices.map((arm) => arm.translate(context));
  const want = wantOf(outcomes, context);
  const arms = outcomes.map((outcome, index) => {
    const pattern = index < choices.length - 1 ? choices[index]?.pattern : undefined;
    return { patterns: pattern ? [pattern] : [], guard: choices[index]?.guard, body: blockOf(outcome, want) };
  });
  return outcomeOf(reshape({ kind: "match", subject, arms }), want);
}
