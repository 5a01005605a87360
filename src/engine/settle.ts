/** Fits a rule's result to its surroundings: writes the output, and handles errors and status as wanted. */
import { mayBeProbe } from "../model/answers.js";
import type { Block, Expr, Statement } from "../nu/ast.js";
import { bare, bool, call, closure, ifElse, int, isCode, not, pipe, variable } from "../nu/build.js";
import { nu } from "../nu/template.js";
import { contains, mentions } from "../nu/walk.js";
import { isCall } from "./calls.js";
import { type Context, underRule } from "./context.js";
import { isDependable, silentStatus, withoutFailure } from "./dependable.js";
import { tracedBlock } from "./dispatch.js";
import { wordsOf } from "./encoding/commands.js";
import { failShell, noteExit } from "./exits.js";
import { hasProgram, markPlain, quietStatus, stopsAtFailure } from "./failure-policy.js";
import { bytesFlow, type Flow, ignoringUpstream, toText } from "./flow.js";
import {
  asCode,
  asTest,
  isSuccess,
  type Outcome,
  type Raising,
  type Result,
  type Status,
  succeeds,
  SUCCESS,
  testStatus,
} from "./result.js";
import { markWriting, pipesErrors, stdoutOf, write, writingOf } from "./streams.js";
import { assume, isIdiomatic } from "./style.js";
import { bind, isHarmless, temporary } from "./temporaries.js";

export function settle(result: Result, outer: Context): Outcome {
  const context = underRule(outer, result.rule);
  const written = deliver(result, context);
  const outcome = result.raises ? guardAfterPath(written, result.raises, context) : written;
  const { body, status } = applyWant(outcome, context);
  return { body: tracedBlock(body, context), status, rest: result.rest };
}

/** Stores a flow in a variable, to use it twice. */
export function stored(flow: Flow, context: Context): { body: Block; flow: Flow; found: Expr } {
  const name = temporary(context, "matches");
  if (flow.kind === "line") return { body: [], flow, found: bool(true) };
  const value = flow.kind === "lines" ? flow.expr : toText(flow);
  return {
    body: [bind(name, value)],
    flow: { kind: flow.kind, expr: name },
    found: nu`${name} | is-not-empty`,
  };
}

/** Makes a list end the shell if it turns out empty, without collecting it. */
export function exitIfEmpty(expr: Expr, context: Context): Expr {
  return nu`${expr} | default --empty ${closure([], failShell(context, int(1)))}`;
}

function deliver(result: Result, context: Context): Outcome {
  const { body, output, status } = result;
  const sink = result.sink ?? stdoutOf(context);
  const writing = (flow: NonNullable<Result["output"]>): Block => {
    if (flow.kind === "bytes" && flow.external === "ignored")
      return write(bytesFlow(toText(flow)), sink, true);
    if (!result.ignoresUpstream || flow.kind !== "bytes") return write(flow, sink, true);
    const relayed = (sink.kind === "routed" || sink.kind === "stderr") && !pipesErrors(flow.expr);
    return relayed
      ? write({ ...flow, expr: ignoringUpstream(flow.expr) }, sink, true)
      : write(flow, sink, true).map(statementIgnoringUpstream);
  };
  if (status.kind !== "found") return { body: output ? [...body, ...writing(output)] : body, status };
  if (!output) return succeeds(body);
  if (context.want === "ignore" || output.kind === "table") return succeeds([...body, ...writing(output)]);
  if (output.kind === "lines" && sink.kind === "null")
    return { body, status: testStatus(nu`${output.expr} | is-not-empty`) };
  if (output.kind === "lines" && context.want === "exit" && sink.kind !== "file") {
    return succeeds([...body, ...writing({ kind: "lines", expr: exitIfEmpty(output.expr, context) })]);
  }
  const kept = stored(output, context);
  return { body: [...body, ...kept.body, ...writing(kept.flow)], status: testStatus(kept.found) };
}

function statementIgnoringUpstream(statement: Statement): Statement {
  const writing = writingOf(statement);
  const wrapped = call("do", closure([], [statement]));
  return writing ? markWriting(wrapped, writing) : wrapped;
}

/** Whether nobody is to see the message. The output of a fused pipeline has no place for one. */
function isQuiet({ messages }: Raising): boolean {
  return messages.kind === "null" || (messages.kind === "routed" && messages.into !== undefined);
}

/** Shows the error that a `catch` receives where the script wants it. */
function reportError(raising: Raising, error?: Expr): Block {
  if (isQuiet(raising)) return [];
  if (raising.messages.kind === "file") {
    raising.messages.uses++;
    return [nu`${error} | save-error ${raising.messages.path}`];
  }
  return raising.messages.kind === "stderr"
    ? [call("report-error")]
    : write(bytesFlow(nu`${error} | error-text`), raising.messages);
}

/** The status of the error that a `catch` receives. */
function failureHandler(raising: Raising): Expr {
  const flags = raising.status === undefined ? [] : [bare("--builtin"), int(raising.status)];
  if (raising.messages.kind === "stderr") return closure([], [call("failure-status", ...flags)]);
  if (raising.messages.kind === "routed" && raising.messages.stream === "stderr" && !isQuiet(raising)) {
    raising.messages.uses++;
    return closure([], [call("failure-status", bare("--routed"), ...flags)]);
  }
  const status = call("failure-status", bare("--quiet"), ...flags);
  if (isQuiet(raising)) return closure([], [status]);
  const error = variable("failure");
  return closure([error.name], [...reportError(raising, error), pipe(error, status)]);
}

/** A handler that writes to a file must see the variable that names it, so that stays outside the `try`. */
function guardAfterPath(outcome: Outcome, raising: Raising, context: Context): Outcome {
  const { messages } = raising;
  if (messages.kind !== "file") return guard(outcome, raising, context);
  const end =
    outcome.body.findLastIndex((each) => each.kind === "declare" && mentions(messages.path, each.name)) + 1;
  const guarded = guard({ ...outcome, body: outcome.body.slice(end) }, raising, context);
  return { ...guarded, body: [...outcome.body.slice(0, end), ...guarded.body] };
}

function guard({ body, status }: Outcome, raising: Raising, context: Context): Outcome {
  if (context.want === "exit") {
    for (const each of context.guards) each.aborts = true;
    noteExit(context);
    return { body, status };
  }
  if (isIdiomatic(context)) return plainGuard({ body, status }, raising, context);
  const unguarded = withoutGuard({ body, status }, context);
  if (unguarded) return unguarded;
  // A dependable command has no error of Nushell's to show.
  const isMute = status.kind === "known" && isDependable(body);
  const [quiet, loud] = [isQuiet(raising), raising.messages.kind === "stderr"];
  const reporting = (): Block => (isMute && !loud ? [] : reportError(raising));
  const handle = (...result: Block): Expr => closure([], [...reporting(), ...result]);
  if (context.want === "test")
    return {
      body: [],
      status: {
        kind: "test",
        expr: { kind: "try", body: [...body, asTest(status)], catch: handle(bool(false)) },
      },
    };
  if (context.want === "code") {
    return {
      body: [],
      status: {
        kind: "code",
        expr: { kind: "try", body: [...body, asCode(status)], catch: failureHandler(raising) },
      },
    };
  }
  const statements = [...body, ...discard(status)];
  if (!statements.some(isCode)) return succeeds(statements);
  const guarded: Expr = {
    kind: "try",
    body: statements,
    catch: quiet || (isMute && !loud) ? undefined : handle(),
  };
  const writing =
    statements.length === 1 && statements[0] && (quiet || loud) ? writingOf(statements[0]) : undefined;
  return succeeds([
    writing ? markWriting(guarded, { ...writing, guard: quiet ? "quiet" : "loud" }) : guarded,
  ]);
}

/** A status that takes no `try`, where programs are sure to be installed and soon over. */
function withoutGuard({ body, status }: Outcome, { want, point }: Context): Outcome | undefined {
  if (want !== "test") return undefined;
  const code = isSuccess(status) ? silentStatus(body) : undefined;
  if (code) return outcomeOf(nu`${code} == 0`, want);
  const test =
    status.kind === "test" &&
    body.length === 0 &&
    !point.mayBeOn("pipefail") &&
    hasProgram(status.expr) &&
    withoutFailure(status.expr);
  return test ? outcomeOf(test, want) : undefined;
}

/** A test that cannot read its input has no answer, and that may end the script too. */
function isBareTest({ body, status }: Outcome, raising: Raising, context: Context): boolean {
  return (
    status.kind === "test" &&
    !hasProgram(body) &&
    raising.messages.kind !== "null" &&
    !contains(status.expr, (node) => node.kind === "external" && mayBeProbe(wordsOf(node))) &&
    assume(context, "stop-on-failure")
  );
}

/** The idiomatic guard: none, or a `try` that tells no error from another. */
function plainGuard(outcome: Outcome, raising: Raising, context: Context): Outcome {
  const { body, status } = outcome;
  const { want } = context;
  if (stopsAtFailure(body, raising, context) || isBareTest(outcome, raising, context)) {
    for (const each of context.guards) each.aborts = true;
    return outcome;
  }
  const quiet = want !== "ignore" && isSuccess(status) ? quietStatus(body, context) : undefined;
  if (quiet) return outcomeOf(want === "test" ? nu`${quiet} == 0` : quiet, want);
  const block = want === "ignore" ? [...body, ...discard(status)] : blockOf(outcome, want);
  if (!block.some(isCode)) return succeeds(block);
  // `try` catches Ctrl-C too.
  if (hasProgram(block)) assume(context, "nushell-interface");
  if (want !== "ignore") {
    const failed = want === "test" ? bool(false) : nu`$in.exit_code? | default ${int(raising.status ?? 1)}`;
    return outcomeOf(markPlain({ kind: "try", body: block, catch: closure([], [failed]) }), want);
  }
  const guarded = markPlain<Expr>({ kind: "try", body: block });
  const writing = block.length === 1 && block[0] ? writingOf(block[0]) : undefined;
  return succeeds([writing ? markWriting(guarded, { ...writing, guard: "plain" }) : guarded]);
}

/** Evaluates a status for its effects alone. */
export function discard(status: Status): Block {
  if (status.kind === "known" || isHarmless(status.expr)) return [];
  // A command that gives a status has no program's failure left to hide.
  return [nu`${status.expr.kind === "call" ? markPlain(status.expr) : status.expr} | ignore`];
}

function applyWant({ body, status }: Outcome, context: Context): Outcome {
  if (isSuccess(status) || context.want === "test" || context.want === "code") return { body, status };
  if (context.want === "ignore") return succeeds([...body, ...discard(status)]);
  if (status.kind === "known") {
    return succeeds([...body, ...failShell(context, int(status.code))]);
  }
  if (status.kind === "test")
    return succeeds([...body, ifElse(not(status.expr), failShell(context, int(1)))]);
  const [passed, failed] = status.expr.kind === "if" ? [status.expr.then[0], status.expr.otherwise?.[0]] : [];
  if (
    status.expr.kind === "if" &&
    passed?.kind === "int" &&
    passed.value === 0n &&
    failed?.kind === "int" &&
    failed.value !== 0n
  )
    return succeeds([...body, ifElse(not(status.expr.condition), failShell(context, failed))]);
  const code = status.expr.kind === "variable" ? status.expr : temporary(context, "code");
  const keep = code === status.expr ? [] : [bind(code, status.expr)];
  return {
    body: [...body, ...keep, nu`if ${code} != 0 { ${failShell(context, code)} }`],
    status: SUCCESS,
  };
}

/** An outcome as a block whose last value is the status in the form that is wanted. */
export function blockOf({ body, status }: Outcome, want: Context["want"]): Block {
  if (status.kind === "known" && isCall(body.findLast(isCode), "exit", "exit-with", "leave")) return body;
  if (want === "test") return [...body, asTest(status)];
  return want === "code" ? [...body, asCode(status)] : body;
}

/** The reverse of `blockOf`, for an expression that is made of such blocks. */
export function outcomeOf(expr: Expr, want: Context["want"]): Outcome {
  return want === "test" || want === "code" ? { body: [], status: { kind: want, expr } } : succeeds([expr]);
}
