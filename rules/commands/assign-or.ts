/** `name=$(program) || exit` and `name=$(program) || name=text` */
import { type Context, siteOf } from "../../src/engine/context.js";
import { isCall } from "../../src/engine/calls.js";
import { commandCompleted } from "../../src/engine/dependable.js";
import { markPlain } from "../../src/engine/failure-policy.js";
import { isJump, rootName } from "../../src/engine/polish/usage.js";
import { isSuccess, type Outcome, succeeds } from "../../src/engine/result.js";
import { assume } from "../../src/engine/style.js";
import type { Block, Expr, NodeOf, Statement } from "../../src/nu/ast.js";
import { call, closure, isExpr, pipe, stagesOf } from "../../src/nu/build.js";
import { printInline } from "../../src/nu/print.js";
import { contains, mentions } from "../../src/nu/walk.js";
import type { Command } from "../../src/syntax/bash/ast.js";

interface Capture {
  readonly assignment: NodeOf<"assign">;
  readonly program: Expr;
  readonly isQuiet: boolean;
}

/** The command whose output and status a value holds. Without a helper it has no error to show. */
function completedIn(value: Expr): { program: Statement | undefined; isQuiet: boolean } {
  const block = isCall(value, "result-of") ? value.args.at(-1) : undefined;
  if (block?.kind === "closure")
    return { program: block.body[0], isQuiet: value.kind === "call" && value.args.length > 1 };
  return { program: commandCompleted(value), isQuiet: true };
}

/** The outcome of an assignment that keeps a program's output and its status. */
function asCapture({ body }: Outcome): Capture | undefined {
  const [kept, assignment, ...others] = body;
  if (kept?.kind !== "declare" || assignment?.kind !== "assign" || others.length > 0) return undefined;
  const { program, isQuiet } = completedIn(kept.value);
  const isWhole =
    printInline(assignment.value) === `$${kept.name}.stdout | chomp` && assignment.operator === "=";
  if (!isWhole || !program || !isExpr(program) || stagesOf(program).length > 1) return undefined;
  return { assignment, program, isQuiet };
}

/** What a `catch` does in place of the right side, if that makes no use of what the program printed. */
function handlerFor({ target }: NodeOf<"assign">, body: Block, leaves: boolean): Block | undefined {
  const [only, ...others] = body;
  const isOwn =
    only?.kind === "assign" && others.length === 0 && printInline(only.target) === printInline(target);
  if (isOwn) return only.operator === "=" && only.value.kind === "string" ? [only.value] : undefined;
  const needsPlace = (node: Statement): boolean =>
    node.kind === "assign" || (isJump(node) && node.kind !== "call");
  const isApart = target.kind === "variable" && !mentions(body, target.name) && !contains(body, needsPlace);
  return leaves && isApart ? body : undefined;
}

export function assignOr(
  first: Outcome,
  second: Outcome,
  right: Command,
  context: Context,
): Outcome | undefined {
  const capture = isSuccess(second.status) && context.shell.use.traps === 0 ? asCapture(first) : undefined;
  // A function that reads the variable would find it not yet declared.
  if (capture && context.program.needs.visibleVariables.has(rootName(capture.assignment.target) ?? ""))
    return undefined;
  const handler =
    capture && handlerFor(capture.assignment, second.body, siteOf(context, right).after.isUnreachable);
  if (!capture || !handler) return undefined;
  const isPlain = assume(context, "nushell-interface");
  const reporting = isPlain || capture.isQuiet ? [] : [call("report-error")];
  const value: Expr = {
    kind: "try",
    body: [pipe(capture.program, call("chomp"))],
    catch: closure([], [...reporting, ...handler]),
  };
  return succeeds([{ ...capture.assignment, value: isPlain ? markPlain(value) : value }]);
}
