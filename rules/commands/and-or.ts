/** `a && b` and `a || b` */
import type { AndOr, Command } from "../../src/bash/ast.js";
import { literalText } from "../../src/bash/words.js";
import { type Context, nested, sourceOf } from "../../src/engine/context.js";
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
import { blockOf, discard, outcomeOf } from "../../src/engine/settle.js";
import { bind, temporary } from "../../src/engine/temporaries.js";
import type { Block, Expr, NodeOf, Statement } from "../../src/nu/ast.js";
import { and, binary, ifElse, int, isCode, not, or } from "../../src/nu/build.js";
import { assume } from "../variables/positional.js";
import { run } from "./run.js";
import { markSuccess } from "./status.js";
import { asBranch } from "../control/branches.js";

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
  if (only?.kind === "if" && !only.otherwise && others.length === 0)
    return when(both(condition, only.condition), only.then);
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

/** In `a && exit`, the status that `exit` takes over is 0. */
function afterSuccess(next: Command | undefined, context: Context): void {
  if (next && /^(exit|return)$/.test(sourceOf(context, next))) markSuccess(context);
}

/** `a && b && c` for its effects: an operand with statements of its own starts an inner `if`. */
function translateSteps([command, ...later]: readonly Command[], context: Context): Block {
  const inner = asBranch(context);
  if (!command) return [];
  if (later.length === 0) return run(command, inner).body;
  const first = run(command, { ...asDecider(context), tail: context.tail });
  if (isSuccess(first.status)) return [...first.body, ...translateSteps(later, context)];
  const condition = asTest(first.status);
  const rest = onlyIf(
    context,
    condition,
    () => (afterSuccess(later[0], context), translateSteps(later, context)),
  );
  return [...first.body, ...(rest.some(isCode) ? [when(condition, rest)] : discard(first.status))];
}

function operandsOf(node: Command): Command[] {
  return node.kind === "andOr" && node.operator === "&&" ? [...operandsOf(node.left), node.right] : [node];
}

function translateAnd(node: AndOr, context: Context): Outcome {
  const { left, right } = node;
  const { want } = context;
  if (want === "ignore") return succeeds(translateSteps(operandsOf(node), context));
  const first = run(left, { ...asDecider(context, want), tail: context.tail });
  const later = asBranch(context);
  if (isSuccess(first.status)) {
    const second = run(right, later);
    return { body: [...first.body, ...second.body], status: second.status };
  }
  const condition = asTest(first.status);
  const second = onlyIf(context, condition, () => (afterSuccess(right, context), run(right, later)));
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
  const later = asBranch(context);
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
  const second = onlyIf(context, failed, () => run(right, asBranch(context)));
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

/** `|| exit`, `|| exit $?` and `cd dir || exit 1`, which is what a failure does in Nushell anyway. */
function endsWithStatus({ left, right }: AndOr, context: Context): boolean {
  const { functions } = context.program.outline;
  const name = (left.kind === "simple" && left.words[0] && literalText(left.words[0])) || "";
  const failsWithOne = /^(cd|pushd|popd)$/.test(name) && !functions.has(name);
  const ending = sourceOf(context, right);
  // A function's caller could catch the error, where it cannot catch an `exit`.
  const isUncaught = !context.unit.variant || context.shell.parent !== undefined;
  return (
    isUncaught &&
    !functions.has("exit") &&
    (/^exit( +"?\$\{?\?\}?"?)?$/.test(ending) || (failsWithOne && /^exit +1$/.test(ending)))
  );
}

/** `|| return` in a function whose failure ends each of its callers. */
function returnsToExit(command: Command, context: Context): boolean {
  const { facts, id } = context.unit;
  const isBare = /^return( +"?\$\{?\?\}?"?)?$/.test(sourceOf(context, command));
  return (
    isBare &&
    context.returns !== undefined &&
    context.guards.length === 0 &&
    facts.all(`wants:${id}`).join() === "exit"
  );
}

function translateOr(node: AndOr, context: Context): Outcome {
  const { left, right } = node;
  if (endsWithStatus(node, context)) return run(left, { ...asDecider(context, "exit"), tail: undefined });
  if (returnsToExit(right, context))
    return run(left, { ...asDecider(context, "exit"), tail: context.unit.id });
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
