/** `a && b` and `a || b` */
import { deciding } from "../../src/analysis/conditions.js";
import { run } from "../../src/engine/commands/run.js";
import { type Context, nested, siteOf } from "../../src/engine/context.js";
import { isPlain, markPlain, stopsAtFailure } from "../../src/engine/failure-policy.js";
import { unless } from "../../src/engine/plain/branches.js";
import type { CommandRule } from "../../src/engine/program.js";
import {
  asCode,
  asCondition,
  asTest,
  codeStatus,
  isSuccess,
  type Outcome,
  succeeds,
  SUCCESS,
  testStatus,
} from "../../src/engine/result.js";
import { returning } from "../../src/engine/returning.js";
import { blockOf, discard, outcomeOf } from "../../src/engine/settle.js";
import { stderrOf } from "../../src/engine/streams.js";
import { isIdiomatic } from "../../src/engine/style.js";
import { bind, temporary } from "../../src/engine/temporaries.js";
import { isStep } from "../../src/model/answers.js";
import type { Block, Expr, NodeOf, Statement } from "../../src/nu/ast.js";
import { and, binary, ifElse, int, isCode, not, or } from "../../src/nu/build.js";
import type { AndOr, Command } from "../../src/syntax/bash/ast.js";
import { commandName } from "../../src/syntax/bash/words.js";
import { assignOr } from "./assign-or.js";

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

function when(condition: Expr, body: Block, mayShare = false): Statement {
  const attempt = asAttempt(condition);
  const [only, ...others] = body;
  if (only?.kind === "if" && !only.otherwise && others.length === 0)
    return when(both(condition, only.condition), only.then, mayShare);
  const block = only?.kind === "try" && !only.catch && !only.finally ? only.body : body;
  if (attempt && isPlain(attempt.node) && mayShare && others.length === 0)
    return markPlain<Expr>({ kind: "try", body: [...attempt.block, ...block] });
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

/** In `cd dir && make`, the idiomatic style lets a failure of the first step end the script. */
function isPlainStep(node: Command, context: Context): boolean {
  return (
    node.kind === "simple" &&
    node.redirects.length === 0 &&
    isStep(commandName(node)) &&
    !siteOf(context, node).calls &&
    !context.shell.parent &&
    isIdiomatic(context) &&
    stopsAtFailure([], { messages: stderrOf(context) }, context)
  );
}

/** `a && b && c` for its effects: an operand with statements of its own starts an inner `if`. */
function translateSteps([command, ...later]: readonly Command[], context: Context): Block {
  if (!command) return [];
  if (later.length === 0) return run(command, context).body;
  const first = run(command, nested(context, isPlainStep(command, context) ? "exit" : "test"));
  const rest = translateSteps(later, context);
  // One `try` for all would also hide a failure of the last, which `set -e` acts on.
  const mayShare = later.every((each) => each.kind === "simple" && siteOf(context, each).errexit === "off");
  if (isSuccess(first.status)) return [...first.body, ...rest];
  return [
    ...first.body,
    ...(rest.some(isCode) ? [when(asTest(first.status), rest, mayShare)] : discard(first.status)),
  ];
}

function isPlainAnd(node: Command, context: Context): node is AndOr {
  return node.kind === "andOr" && node.operator === "&&" && !siteOf(context, node).replacements;
}

function operandsOf(node: Command, context: Context): Command[] {
  return isPlainAnd(node, context) ? [...operandsOf(node.left, context), node.right] : [node];
}

function translateAnd(node: AndOr, context: Context): Outcome {
  const { left, right } = node;
  const { want } = context;
  if (want === "ignore") return succeeds(translateSteps(operandsOf(node, context), context));
  const [first, second] = [run(left, context), run(right, context)];
  if (isSuccess(first.status)) return { body: [...first.body, ...second.body], status: second.status };
  const condition = asTest(first.status);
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
  const first = run(test, nested(context, "test"));
  const condition = asTest(first.status);
  const [second, third] = [run(then, nested(context, "test")), run(otherwise, context)];
  if (!isSuccess(second.status))
    return orElse(
      { body: first.body, status: testStatus(both(condition, asCondition(second))) },
      third,
      context,
    );
  const want = isSuccess(third.status) ? "ignore" : context.want;
  const chosen = outcomeOf(ifElse(condition, blockOf(second, want), blockOf(third, want)), want);
  return { body: [...first.body, ...chosen.body], status: chosen.status };
}

export function orElse(first: Outcome, second: Outcome, context: Context): Outcome {
  const failed = not(asTest(first.status));
  if (isSuccess(first.status)) return succeeds(first.body);
  if (isSuccess(second.status))
    return succeeds([
      ...first.body,
      ...(failed.kind === "bool" ? second.body : [unless(asTest(first.status), second.body)]),
    ]);
  if (context.want === "test")
    return { body: first.body, status: testStatus(or(not(failed), asCondition(second))) };
  return { body: first.body, status: codeStatus(ifElse(failed, blockOf(second, "code"), [asCode(SUCCESS)])) };
}

/** `command || return` */
function orReturn(left: Command, context: Context): Outcome {
  const { status: want } = context.unit.plan;
  // The function's own failure ends each of its callers, as an error does.
  if (want === "exit" && context.guards.length === 0) return run(left, nested(context, "exit"));
  const { body, status } = run(left, nested(context, want === "exit" ? "code" : deciding(want)));
  if (isSuccess(status)) return succeeds(body);
  if (status.kind !== "code" || want === "ignore" || want === "test")
    return succeeds([
      ...body,
      ifElse(not(asTest(status)), returning(int(status.kind === "known" ? status.code : 1), context)),
    ]);
  const code = temporary(context, "code");
  return succeeds([
    ...body,
    bind(code, status.expr),
    ifElse(binary(code, "!=", int(0)), returning(code, context)),
  ]);
}

function translateOr({ left, right }: AndOr, context: Context): Outcome {
  const { shortcut } = context.site;
  if (shortcut === "return") return orReturn(left, context);
  if (shortcut) return run(left, nested(context, shortcut));
  if (isPlainAnd(left, context)) return translateChoice(left.left, left.right, right, context);
  const [first, second] = [run(left, nested(context, "test")), run(right, context)];
  return assignOr(first, second, right, context) ?? orElse(first, second, context);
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
