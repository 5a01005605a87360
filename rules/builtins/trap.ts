/** `trap` for EXIT, ERR and INT. Nushell has no handlers for other signals. */
import type { Handler, Site } from "../../src/analysis/site.js";
import { errorTrapNumber } from "../../src/analysis/traps.js";
import { Declined } from "../../src/declined.js";
import { runInclusion } from "../../src/engine/commands/list.js";
import { storeStatus } from "../../src/engine/commands/status.js";
import { type Context, nested, report, underRule, warn } from "../../src/engine/context.js";
import { exitShell } from "../../src/engine/exits.js";
import { OWN_COMMAND } from "../../src/engine/polish/usage.js";
import type { BuiltinRule } from "../../src/engine/program.js";
import {
  asCode,
  asTest,
  codeStatus,
  type Continuation,
  isSuccess,
  type Outcome,
  type Result,
  succeeds,
} from "../../src/engine/result.js";
import { settle } from "../../src/engine/settle.js";
import { assume } from "../../src/engine/style.js";
import { bind, temporary } from "../../src/engine/temporaries.js";
import { expandWords } from "../../src/engine/words/expand.js";
import { parseTrap } from "../../src/model/builtins/jumps.js";
import type { Block, Expr, Statement } from "../../src/nu/ast.js";
import { assign, closure, ifElse, int, isCode, isExpr, not, NULL, variable } from "../../src/nu/build.js";
import { nu, nuBlock } from "../../src/nu/template.js";
import { contains, mentions } from "../../src/nu/walk.js";
import { assignSplices, holesOf, reportSplices } from "./eval.js";

/** The handler's commands, with `$?` given this value if they read it. */
function handlerBody(handler: Handler, status: Expr, outer: Context): Block {
  const context: Context = { ...nested(outer), loops: [], setup: [], cleanup: [] };
  return [
    ...(handler.readsStatus ? storeStatus(context, status) : []),
    ...runInclusion(handler, context).body,
  ];
}

/** The closure that runs at exit. It receives the error that ended the script, if there was one. */
function exitHandler(handler: Handler, outer: Context): Expr {
  const error = temporary(outer, "error");
  const body = handlerBody(handler, nu`exit-status ${error}`, outer);
  // Nushell cannot finish in a folder that the handler has just removed.
  const leaving = outer.program.plan.has("changesFolder") && !outer.shell.parent ? nuBlock`cd /` : [];
  return closure(mentions(body, error.name) ? [error.name] : [], [...body, ...leaving]);
}

/** `finally` collects the value of its block and takes it in place of an error, so the block must have none. */
function withoutValue(body: Block): Block {
  const last = body.findLast(isCode);
  const isValued = (node: Statement): boolean =>
    node.kind === "external" || (node.kind === "call" && node.name.startsWith(OWN_COMMAND));
  return last && isExpr(last) && contains(last, isValued) ? [...body, NULL] : body;
}

/** Wraps a shell whose exit trap is set somewhere inside, such as in a function. */
export function withExitTraps(context: Context, translate: () => Outcome): Outcome {
  const { body } = settle(translate(), context);
  return succeeds(
    nuBlock`$env.on_exit = {|| }; try { ${withoutValue(body)} } finally {|error| do $env.on_exit $error }`,
  );
}

function trapExit(context: Context): Result {
  const { exitTrap } = context.site;
  const handler = exitTrap ? exitHandler(exitTrap, context) : closure([], []);
  if (context.shell.use.hasDynamicTrap) return succeeds(nuBlock`$env.on_exit = ${handler}`);
  const rest: Continuation = (inner, translateRest) => {
    const { body } = settle(translateRest({ ...inner, want: inner.want === "ignore" ? "ignore" : "exit" }), {
      ...inner,
      want: inner.want === "ignore" ? "ignore" : "exit",
    });
    const origin = { rule: trapRule.id, range: context.range };
    const trapped: Expr = { kind: "try", body: withoutValue(body), finally: handler, origin };
    // After `finally`, the rest of a block runs before Ctrl-C ends the script, so a subshell needs its own.
    const isInline = context.shell.parent !== undefined && !context.shell.catches;
    return succeeds([isInline ? nu`do ${closure([], [trapped])}` : trapped]);
  };
  return { ...succeeds(), rest };
}

/** `pass-interrupt` runs this closure in place of ending the script. */
function trapInterrupt(context: Context): Block {
  const handler = context.site.interruptTrap;
  if (typeof handler !== "object") return handler ? nuBlock`$env.on_interrupt = null` : [];
  if (handler.goesOn)
    warn(
      context,
      "where the INT handler does not exit, what it assigns is lost, and whether the script goes on can differ; end the handler with `exit`",
    );
  return nuBlock`$env.on_interrupt = ${closure([], handlerBody(handler, int(130), context))}`;
}

/** Runs the ERR trap if the command has failed. */
export function withErrorTrap(
  outcome: Outcome,
  { handlers, isCertain }: NonNullable<Site["errorTrap"]>,
  outer: Context,
): Outcome {
  if (isSuccess(outcome.status)) return outcome;
  const context = underRule(outer, trapRule.id);
  const endsAnyhow =
    context.want === "exit" &&
    !handlers.some(({ readsStatus }) => readsStatus) &&
    assume(context, "stop-on-failure");
  const code = endsAnyhow ? int(1) : temporary(context, "code");
  const handling = [
    ...handlers.reduceRight((others: Block, handler) => {
      const body = handlerBody(handler, code, context);
      return isCertain ? body : [ifElse(nu`$env.traps?.error? == ${int(handler.number)}`, body, others)];
    }, []),
    ...(context.want === "exit" ? exitShell(outer, code) : []),
  ];
  if (code.kind !== "variable")
    return succeeds([...outcome.body, ifElse(not(asTest(outcome.status)), handling)]);
  const body = [...outcome.body, bind(code, asCode(outcome.status)), ifElse(nu`${code} != 0`, handling)];
  return { body, status: codeStatus(context.want === "exit" ? int(0) : variable(code.name)) };
}

function reportLost(lost: readonly string[], signals: readonly string[], context: Context): void {
  if (lost.length === 0) return;
  const isCovered = signals.includes("EXIT") && lost.every((signal) => signal === "INT");
  report(
    context,
    isCovered ? "note" : "warning",
    `Nushell cannot catch ${(isCovered || !signals.includes("EXIT") ? lost : lost.filter((signal) => signal !== "INT")).join(" or ")}, so the handler does not run for it${isCovered ? ", except as the exit trap" : ""}`,
  );
}

export const trapRule: BuiltinRule = {
  id: "builtin/trap",
  summary: "`trap ... EXIT` becomes `try { ... } finally { ... }`",
  explanation:
    "`finally` runs when its block ends, by an error, by `exit` or by Ctrl-C, so it takes the place of an exit trap. It does not run when the script is killed with TERM. Ctrl-C is an error that can be caught, so an INT trap becomes a closure that is run then; Nushell has no handlers for other signals.",
  commands: ["trap"],
  translate({ words }, context) {
    const parsed = parseTrap(expandWords(words, context));
    if (parsed instanceof Declined) return parsed;
    const { action, signals } = parsed;
    const { code, interruptTrap } = context.site;
    const kept = ["EXIT", "ERR", ...(interruptTrap ? ["INT"] : [])];
    if (action)
      reportLost(
        signals.filter((signal) => !kept.includes(signal)),
        signals,
        context,
      );
    const spliced = action && code?.evaluation.kind === "code" ? code.evaluation : undefined;
    if (spliced?.isDoubtful) reportSplices("note", context);
    const before =
      action && spliced
        ? assignSplices(spliced.splices, holesOf([action], code?.holes, context), context)
        : [];
    const result = signals.includes("EXIT") ? trapExit(context) : succeeds();
    const number = errorTrapNumber(spliced?.fragment.text, context.program.sources);
    const chosen = signals.includes("ERR") ? [assign(nu`$env.traps`, nu`{error: ${int(number)}}`)] : [];
    return {
      ...result,
      body: [...before, ...chosen, ...trapInterrupt(context), ...result.body].filter(isCode),
    };
  },
};
