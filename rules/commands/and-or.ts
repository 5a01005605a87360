/** `a && b` and `a || b` */
import type { AndOr, Command } from "../../src/bash/ast.js";
import { literalText } from "../../src/bash/words.js";
import { type Context, nested } from "../../src/engine/context.js";
import type { CommandRule } from "../../src/engine/program.js";
import {
  asCode,
  asCondition,
  asTest,
  codeStatus,
  isSuccess,
  type Outcome,
  SUCCESS,
  succeeds,
  testStatus,
} from "../../src/engine/result.js";
import { blockOf, outcomeOf, settle } from "../../src/engine/settle.js";
import { bind, temporary } from "../../src/engine/temporaries.js";
import type { Block, Expr, NodeOf, Statement } from "../../src/nu/ast.js";
import { and, binary, ifElse, int, isCode, not, or } from "../../src/nu/build.js";
import { assume } from "../variables/positional.js";
import { run } from "./run.js";

/** The context of a command whose status decides what runs next. */
export function asDecider(context: Context, want: Context["want"] = "test"): Context {
  return { ...nested(context, want), checked: false, certain: false };
}

/** Translates what runs only if `condition` holds. */
export function onlyIf<Built>(context: Context, condition: Expr, translate: () => Built): Built {
  const { state } = context.unit;
  const [built, taken] = state.branch(() => (assume(context, condition), translate()));
  const [, skipped] = state.branch(() => assume(context, not(condition)));
  state.merge([taken, skipped]);
  return built;
}

function isTrue(command: Command): boolean {
  const [name, ...others] =
    command.kind === "simple" && command.assignments.length + command.redirects.length === 0
      ? command.words
      : [];
  return name !== undefined && others.length === 0 && ["true", ":"].includes(literalText(name) ?? "");
}

/** A `try` that only turns its block's failure into `false`. */
function asAttempt(
  node: Statement | undefined,
): { node: NodeOf<"try">; block: Block; quiet: boolean } | undefined {
  const last = node?.kind === "try" ? node.body.at(-1) : undefined;
  if (
    node?.kind !== "try" ||
    last?.kind !== "bool" ||
    !last.value ||
    node.catch?.kind !== "closure" ||
    node.catch.body.length > 2
  )
    return undefined;
  return { node, block: node.body.slice(0, -1), quiet: node.catch.body.length === 1 };
}

/** Commands that fail by raising stop a block by themselves, so they can share one `try`. */
function both(left: Expr, right: Expr): Expr {
  const [first, second] = [asAttempt(left), asAttempt(right)];
  return first && second && first.quiet === second.quiet
    ? { ...second.node, body: [...first.block, ...second.node.body] }
    : and(left, right);
}

function when(condition: Expr, body: Block): Statement {
  const attempt = asAttempt(condition);
  const [only, ...others] = body;
  const handler = only?.kind === "try" && only.catch?.kind === "closure" ? only.catch.body[0] : undefined;
  const shares =
    attempt &&
    !attempt.quiet &&
    only?.kind === "try" &&
    others.length === 0 &&
    handler?.kind === "call" &&
    handler.name === "report-error" &&
    only.body.at(-1)?.kind !== "bool";
  return shares
    ? { kind: "try", body: [...attempt.block, ...only.body], catch: only.catch }
    : ifElse(condition, body);
}

function translateAnd({ left, right }: AndOr, context: Context): Outcome {
  const { want } = context;
  const first = run(left, { ...asDecider(context, want === "ignore" ? "test" : want), tail: context.tail });
  const later = { ...context, certain: false, outermost: false };
  if (isSuccess(first.status)) {
    const second = run(right, later);
    return { body: [...first.body, ...second.body], status: second.status };
  }
  const condition = asTest(first.status);
  const second = onlyIf(context, condition, () => run(right, later));
  if (want === "ignore")
    return succeeds([
      ...first.body,
      ...(second.body.some(isCode)
        ? [when(condition, second.body)]
        : settle({ ...first, body: [] }, nested(context)).body),
    ]);
  if (want === "test") return { body: first.body, status: testStatus(both(condition, asCondition(second))) };
  if (first.status.kind !== "code")
    return {
      body: first.body,
      status: codeStatus(
        ifElse(condition, blockOf(second, "code"), [
          asCode(first.status.kind === "known" ? first.status : { kind: "known", code: 1 }),
        ]),
      ),
    };
  const code = temporary(context, "code");
  return {
    body: [...first.body, bind(code, first.status.expr)],
    status: codeStatus(ifElse(binary(code, "==", int(0)), blockOf(second, "code"), [code])),
  };
}

/** `a && b || c` is an `if` with an `else` when `b` cannot fail. */
function translateChoice(test: Command, then: Command, otherwise: Command, context: Context): Outcome {
  const { state } = context.unit;
  const later = { ...context, certain: false, outermost: false };
  const first = run(test, asDecider(context));
  const condition = asTest(first.status);
  const [second, taken] = state.branch(() => (assume(context, condition), run(then, asDecider(context))));
  if (!isSuccess(second.status)) {
    state.merge([taken, new Map()]);
    return orElse(
      { body: first.body, status: testStatus(both(condition, asCondition(second))) },
      otherwise,
      context,
    );
  }
  const [third, skipped] = state.branch(() => (assume(context, not(condition)), run(otherwise, later)));
  state.merge([taken, skipped]);
  const want = isSuccess(third.status) ? "ignore" : context.want;
  const chosen = outcomeOf(ifElse(condition, blockOf(second, want), blockOf(third, want)), want);
  return { body: [...first.body, ...chosen.body], status: chosen.status };
}

function orElse(first: Outcome, right: Command, context: Context): Outcome {
  const failed = not(asTest(first.status));
  const second = onlyIf(context, failed, () => run(right, { ...context, certain: false, outermost: false }));
  if (isSuccess(first.status)) return succeeds(first.body);
  if (isSuccess(second.status))
    return succeeds([
      ...first.body,
      ...(failed.kind === "bool" ? second.body : [ifElse(failed, second.body)]),
    ]);
  if (context.want === "test")
    return { body: first.body, status: testStatus(or(not(failed), asCondition(second))) };
  return { body: first.body, status: codeStatus(ifElse(failed, blockOf(second, "code"), [asCode(SUCCESS)])) };
}

function translateOr({ left, right }: AndOr, context: Context): Outcome {
  if (isTrue(right)) return run(left, asDecider(context, "ignore"));
  if (left.kind === "andOr" && left.operator === "&&")
    return translateChoice(left.left, left.right, right, context);
  return orElse(run(left, asDecider(context)), right, context);
}

export const andOrRule: CommandRule<AndOr> = {
  id: "syntax/and-or",
  summary: "`&&` and `||` become `if`, `and`, `or` or `try`",
  explanation:
    "Nushell has no `&&` or `||`. A condition is a bool, combined with `and` and `or`. A failing program raises an error, so `a; b` already stops at `a`, and `a || b` is `try { a } catch { b }`. `succeeds { a }` turns such a failure into `false`.",
  kinds: ["andOr"],
  translate: (node, context) =>
    node.operator === "&&" ? translateAnd(node, context) : translateOr(node, context),
};
