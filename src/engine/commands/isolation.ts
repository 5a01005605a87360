/** Code that bash runs in a subshell: `( )`, `$( )` and the stages of a pipeline. */
import { ShellUse } from "../../analysis/site.js";
import { catchesExit } from "../../model/status.js";
import type { Block, Expr, Statement } from "../../nu/ast.js";
import { assign, bare, bool, call, closure, declare, int, isCode, member, str } from "../../nu/build.js";
import { nu } from "../../nu/template.js";
import { contains } from "../../nu/walk.js";
import { isStored } from "../../plan/conventions.js";
import type { Command } from "../../syntax/bash/ast.js";
import { checkPlan, type Context, enter, nested, siteOf, unreachedSite, warn } from "../context.js";
import { completion, needsNoHelper, withoutFailure } from "../dependable.js";
import { collectingSink, isOutputStored } from "../encoding/stored.js";
import { bytesFlow, type Flow, lineFlow, linesFlow, toText } from "../flow.js";
import { capturedUnlessLeft, returnCaptured } from "../gathered.js";
import { returnLines } from "../plain/lines.js";
import { sealed } from "../polish/guards.js";
import {
  codeStatus,
  isSuccess,
  type Outcome,
  type Raising,
  type Result,
  SUCCESS,
  testStatus,
} from "../result.js";
import { flowOf, returnOutput } from "../returned.js";
import { blockOf, outcomeOf, settle } from "../settle.js";
import { markLive, startStage } from "../stages.js";
import { pipesErrors, type Sink, stderrOf, withOutput, write, writesTo } from "../streams.js";
import { assume, isIdiomatic } from "../style.js";
import { bind, temporary } from "../temporaries.js";
import { textValue } from "../value.js";
import { produce } from "./run.js";

export type Collected = Result & {
  readonly output: Flow;
  /** It runs beside its reader. This gives its status, and must be evaluated once, after that reader. */
  readonly end?: Expr;
};

interface Isolated {
  readonly result: Result;
  readonly inner: Context;
  /** It changes something that must not be seen outside, or exits in a way that must be caught. */
  readonly needsScope: boolean;
  readonly changesEnvironment: boolean;
  readonly changesMask: boolean;
}

/** A `def` keeps its variables to itself. */
function onlyCalls({ body, output, status }: Result, { site, setup, cleanup }: Context): boolean {
  if (!site.calls || !output || site.after.isUnreachable) return false;
  const code = [...setup, ...body, ...cleanup, output.kind === "line" ? output.value.expr : output.expr];
  return status.kind !== "found" && !contains(code, ({ kind }) => kind === "assign");
}

function translateIsolated(node: Command, context: Context, sink?: Sink & { kind: "routed" }): Isolated {
  const { options, plan } = context.program;
  const inner = enter(node, context);
  if (!inner.site.shell) inner.site = unreachedSite(inner);
  const use = inner.site.shell ?? new ShellUse(context.shell.use);
  const catches = catchesExit(use, context.want, options.module === true);
  inner.shell = { use, parent: context.shell, catches };
  if (sink) inner.streams = withOutput(context.streams, 1, sink);
  if (catches) inner.want = "exit";
  [inner.loops, inner.setup, inner.cleanup] = [[], [], []];
  const result = use.hasDynamicTrap
    ? context.program.rules.constructs.exitTraps(inner, () => settle(produce(node, inner), inner))
    : produce(node, inner);
  const isPlanned = !inner.shell.mayEnd || inner.want === "exit";
  checkPlan(
    isPlanned || (use.mayStop && assume(context, "stop-on-failure")),
    "an exit inside a subshell",
    inner,
  );
  const changesEnvironment = plan.writes.changesEnvironment(use);
  const changesMask = !use.isJob && plan.writes.changesMask(use);
  const needsScope =
    catches || changesEnvironment || changesMask || (use.needsScope && !onlyCalls(result, inner));
  // What its words assign, as in `echo $((n++)) | cat`, must stay inside too.
  const inside = needsScope && inner.cleanup.length === 0 ? inner.setup.splice(0) : [];
  context.setup.push(...inner.setup);
  context.cleanup.push(...inner.cleanup);
  return {
    result: { ...result, body: [...inside, ...result.body] },
    inner,
    changesEnvironment,
    changesMask,
    needsScope,
  };
}

/** No scope of Nushell's holds the mask for new files, so it is set back. */
function restoringMask(body: Block, { inner, changesMask }: Isolated): Block {
  if (!changesMask) return body;
  const mask = temporary(inner, "mask");
  return [bind(mask, nu`umask`), { kind: "try", body, finally: closure([], [nu`umask ${mask} | ignore`]) }];
}

/** The outcome inside a closure, which keeps its variables, folder and environment to itself. */
function enclose(outcome: Outcome, isolated: Isolated): Outcome {
  const { inner, changesEnvironment } = isolated;

  if (inner.shell.catches)
    return {
      body: [],
      status: codeStatus(call("subshell", closure([], restoringMask(sealed(outcome.body), isolated)))),
    };
  const want = isSuccess(outcome.status) ? "ignore" : inner.want;
  const block = blockOf(outcome, want);
  const body = restoringMask(want === "exit" || want === "ignore" ? sealed(block) : block, isolated);
  return outcomeOf(
    call("do", { kind: "closure", parameters: [], body, scopeOnly: !changesEnvironment }),
    want,
  );
}

/** A command in a subshell of its own, writing where its surroundings write. */
export function isolate(node: Command, context: Context): Result {
  const isolated = translateIsolated(node, context);
  return isolated.needsScope ? enclose(settle(isolated.result, isolated.inner), isolated) : isolated.result;
}

/** Whether a status is wanted in place of an error: always, never, or where the command is a program. */
type Statusful = boolean | "programs";

/** A command in a subshell of its own, with its output as a flow. */
export function collect(
  node: Command,
  context: Context,
  into: "capture" | "pipe",
  wanted: Statusful,
  isLiveStage = false,
): Collected {
  const statusful = wanted === true;
  const sink = collectingSink(into, isStored(siteOf(context, node).shell?.target, context.unit.plan));
  if (isLiveStage) markLive(sink);
  const errorUses = stderrOf(context).uses;
  const isolated = translateIsolated(node, context, sink);
  const { result, inner } = isolated;
  const { output } = result;
  if (
    !isolated.needsScope &&
    output &&
    output.kind !== "table" &&
    (result.sink ?? sink) === sink &&
    !sink.isWrittenByName &&
    !writesTo(result.body, sink)
  ) {
    const direct = { ...result, output, sink: undefined };
    const isProgram = output.kind === "bytes" && output.external !== undefined;
    const isStatusKept = (statusful || (wanted && isProgram)) && result.raises;
    const isStaged = isLiveStage && wanted && (isStatusKept || !isSuccess(result.status));
    if (isStaged) return throughPipe(settleAsItComes(result, sink, nested(inner, "code")), context);
    if (!isStatusKept || !result.raises) return direct;
    if (isProgram && isSuccess(result.status)) return completed(direct, context);
    const guarded = into === "capture" && withoutRaising(direct, result.raises, context);
    if (guarded) return guarded;
  }

  const outcome = settle(result, inner);
  const keepsStatus =
    statusful || (context.want === "code" && (inner.shell.catches || !isSuccess(outcome.status)));
  const value =
    !inner.shell.catches &&
    !isolated.changesMask &&
    !keepsStatus &&
    !isLiveStage &&
    asValue(outcome, isolated, sink);
  if (value) return value;
  const left =
    inner.shell.catches &&
    !isolated.changesMask &&
    into === "capture" &&
    capturedUnlessLeft(outcome.body, sink, inner);
  if (left) return left;
  if (stderrOf(context).uses > errorUses) warnOfMergedErrors(context);
  if (isLiveStage) return throughPipe(inner.shell.catches ? enclose(outcome, isolated) : outcome, context);
  return throughFile(enclose(outcome, isolated), context, keepsStatus);
}

/** `capture` would also take the errors that `2>&1` has sent to the output around it. */
function warnOfMergedErrors(context: Context): void {
  const errors = stderrOf(context);
  if (errors.kind === "routed" && errors.stream === "stdout")
    warn(
      context,
      "error messages from here are captured with this output, and do not go where `2>&1` sends them; redirect them to a file instead",
    );
}

function recordOf(expr: Expr, before: Block, context: Context): Collected {
  const result = temporary(context, "result");
  return {
    body: [...before, bind(result, expr)],
    output: bytesFlow(member(result, "stdout")),
    status: codeStatus(member(result, "exit_code")),
  };
}

function completed({ body, output, raises }: Collected, context: Context): Collected {
  const expr = output.kind === "line" ? output.value.expr : output.expr;
  const isPlain = needsNoHelper(expr) && !isIdiomatic(context);
  if (pipesErrors(expr))
    return recordOf(isPlain ? nu`${expr} | complete` : nu`or-failure { ${expr} | complete }`, body, context);
  if (isPlain) return recordOf(completion(expr), body, context);
  return recordOf(
    nu`result-of ${raises?.messages.kind === "null" && bare("--quiet")} ${closure([], [expr])}`,
    body,
    context,
  );
}

/** A translated pipeline whose status is wanted. Without `pipefail`, no program in it has one that counts. */
function withoutRaising(
  { body, output, status }: Collected,
  raises: Raising,
  context: Context,
): Collected | undefined {
  const { kind } = raises.messages;
  if (body.length > 0 || context.point.mayBeOn("pipefail") || (kind !== "null" && kind !== "stderr"))
    return undefined;
  const quiet = kind === "null" && bare("--quiet");
  if (isSuccess(status)) {
    const code = raises.status !== undefined && [bare("--builtin"), int(raises.status)];
    return recordOf(nu`outcome-of ${quiet} ${code} ${closure([], [toText(output)])}`, [], context);
  }
  if (status.kind !== "found" || output.kind !== "lines" || context.want !== "test") return undefined;
  const lines = withoutFailure(output.expr) ?? nu`lines-of ${quiet} ${closure([], [output.expr])}`;
  return { body, output: linesFlow(lines), status };
}

function asValue(
  { body }: Outcome,
  { inner, changesEnvironment }: Isolated,
  sink: Sink & { kind: "routed" },
): Collected | undefined {
  const returned =
    sink.into === "capture"
      ? returnCaptured(body, sink, inner.program)
      : (returnOutput(body, sink, false) ?? returnLines(body, sink, isOutputStored(inner), inner));
  if (!returned) return undefined;
  const expr = call("do", {
    kind: "closure",
    parameters: [],
    body: returned.body,
    scopeOnly: !changesEnvironment,
  });
  const raises =
    inner.want === "exit" && inner.shell.mayEnd
      ? { messages: { kind: "stderr", uses: 0 } as const }
      : undefined;
  return {
    body: [],
    output: returned.body.some(isCode) ? flowOf(expr, returned.form) : bytesFlow(str("")),
    status: SUCCESS,
    raises,
  };
}

function throughFile(outcome: Outcome, context: Context, statusful: boolean): Collected {
  if (statusful && !isSuccess(outcome.status))
    return recordOf(nu`capture --status ${closure([], blockOf(outcome, "code"))}`, [], context);
  const { body } = settle(outcome, {
    ...context,
    want: context.want === "exit" ? "exit" : "ignore",
  });
  // The closure of `capture` is a scope already.
  const [only, ...others] = body;
  const [scope] = only?.kind === "call" && only.name === "do" && others.length === 0 ? only.args : [];
  const block = scope?.kind === "closure" ? scope.body : body;
  return { body: [], output: bytesFlow(nu`capture ${closure([], block)}`), status: SUCCESS };
}

/** The closure of the stage is a scope already. */
function throughPipe(outcome: Outcome, context: Context): Collected {
  const block = isSuccess(outcome.status) ? sealed(outcome.body) : blockOf(outcome, "code");
  const { start, output, end } = startStage(block, context);
  return { body: [start], output, status: SUCCESS, end };
}

/** `settle` would collect the lines of a search, to tell whether there are any. */
function settleAsItComes(result: Result, sink: Sink, context: Context): Outcome {
  const { body, output, status } = result;
  if (status.kind !== "found" || output?.kind !== "lines") return settle(result, context);
  const [line, found] = [temporary(context, "line"), temporary(context, "found")];
  const round = [...write(lineFlow(textValue(line)), sink), assign(found, bool(true))];
  const loop: Statement = { kind: "for", name: line.name, items: output.expr, body: round };
  return settle(
    {
      body: [...body, declare("mut", found.name, bool(false)), loop],
      status: testStatus(found),
      raises: result.raises,
    },
    context,
  );
}
