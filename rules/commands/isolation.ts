/** Code that bash runs in a subshell: `( )`, `$( )` and the stages of a pipeline. */
import type { Changes } from "../../src/analysis/state.js";
import type { Command, Subshell } from "../../src/bash/ast.js";
import { type Context, type Shell, warn } from "../../src/engine/context.js";
import { bytesFlow, type Flow, linesFlow, toText } from "../../src/engine/flow.js";
import { sealed } from "../../src/engine/polish/guards.js";
import type { CommandRule } from "../../src/engine/program.js";
import {
  codeStatus,
  isSuccess,
  type Outcome,
  type Raising,
  type Result,
  SUCCESS,
} from "../../src/engine/result.js";
import { flowOf, returnOutput } from "../../src/engine/returned.js";
import {
  blockOf,
  errexitReaches,
  type Failure,
  noteFailure,
  outcomeOf,
  settle,
} from "../../src/engine/settle.js";
import { pipesErrors, type Sink, stderrOf, withOutput, writesTo } from "../../src/engine/streams.js";
import { bind, temporary } from "../../src/engine/temporaries.js";
import type { Block, Expr } from "../../src/nu/ast.js";
import { bare, call, closure, int, isCode, member, str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { withExitTraps } from "../builtins/trap.js";
import { isSetting } from "../variables/knowledge.js";
import { isCertainlyOn, mayBeOn, setOption } from "../variables/options.js";
import { enter, produce, run } from "./run.js";
import { collectingSink } from "./stored.js";

export type Collected = Result & { readonly output: Flow };

interface Isolated {
  readonly result: Result;
  readonly inner: Context;
  /** It changes something that must not be seen outside, or exits in a way that must be caught. */
  readonly needsScope: boolean;
  readonly changesEnvironment: boolean;
}

function changesVariables(changes: Changes): boolean {
  return !changes || [...changes.keys()].some((name) => !isSetting(name));
}

function translateIsolated(node: Command, context: Context, sink?: Sink & { kind: "routed" }): Isolated {
  const { facts, state } = context.unit;
  const placed = enter(node, context);
  const id = `${placed.site}:shell`;
  const catches =
    facts.count(`exits:${id}`) > 0 &&
    (context.want !== "exit" ||
      context.program.options.module === true ||
      facts.has(`exits:${id}`, "any") ||
      facts.count(`traps:${id}`) > 0);
  const captures = sink?.into === "capture" && !isCertainlyOn(context, "inherit_errexit");
  const shell: Shell = { id, parent: context.shell, catches, captures };
  const streams = sink ? withOutput(context.streams, 1, sink) : context.streams;
  const inner: Context = {
    ...placed,
    shell,
    streams,
    want: catches ? "exit" : context.want,
    loops: [],
    returns: undefined,
    certain: false,
    outermost: true,
    alone: node,
    setup: [],
    cleanup: [],
  };
  const [result, changes] = state.branch(() => {
    if (captures && isCertainlyOn(context, "errexit")) setOption(inner, "errexit", false);
    if (!isCertainlyOn(context, "errtrace")) setOption(inner, "error-trap", false);
    if (!facts.has(`traps:${id}`, "dynamic")) return produce(node, inner);
    return withExitTraps(inner, () => run(node, inner));
  });
  const changesEnvironment = facts.count(`environment:${id}`) > 0;
  const needsScope = catches || changesEnvironment || changesVariables(changes);
  // What its words assign, as in `echo $((n++)) | cat`, must stay inside too.
  const inside = needsScope && inner.cleanup.length === 0 ? inner.setup.splice(0) : [];
  context.setup.push(...inner.setup);
  context.cleanup.push(...inner.cleanup);
  return { result: { ...result, body: [...inside, ...result.body] }, inner, changesEnvironment, needsScope };
}

/** The outcome inside a closure, which keeps its variables, folder and environment to itself. */
function enclose(outcome: Outcome, { inner, changesEnvironment }: Isolated): Outcome {
  if (inner.shell.catches)
    return { body: [], status: codeStatus(call("subshell", closure([], sealed(outcome.body)))) };
  const want = isSuccess(outcome.status) ? "ignore" : inner.want;
  const block = blockOf(outcome, want);
  const body = want === "exit" || want === "ignore" ? sealed(block) : block;
  return outcomeOf(
    call("do", { kind: "closure", parameters: [], body, scopeOnly: !changesEnvironment }),
    want,
  );
}

/** A command in a subshell of its own, writing where its surroundings write. */
export function isolate(node: Command, context: Context): Result {
  const { facts, variant } = context.unit;
  // A failure that `set -e` passes over inside, as in `( a && b )`, counts as that of the subshell.
  const isWatched = variant !== undefined && errexitReaches(context) && node.kind !== "simple";
  const tail = isWatched ? `${context.site}:isolated` : context.tail;
  const isolated = translateIsolated(node, { ...context, tail });
  for (const failure of isWatched ? facts.all(`fails:${tail}`) : []) noteFailure(context, failure as Failure);
  return isolated.needsScope ? enclose(settle(isolated.result, isolated.inner), isolated) : isolated.result;
}

/** A command in a subshell of its own, with its output as a flow. With `statusful` it never raises. */
export function collect(
  node: Command,
  context: Context,
  into: "capture" | "pipe",
  statusful: boolean,
  isStored = false,
): Collected {
  const sink = collectingSink(into, isStored);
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
    if (!statusful || !result.raises) return direct;
    if (output.kind === "bytes" && output.external && isSuccess(result.status))
      return completed(direct, context);
    const guarded = into === "capture" && withoutRaising(direct, result.raises, context);
    if (guarded) return guarded;
  }
  if (inner.shell.catches) noteFailure(context, "code");
  const outcome = settle(result, inner);
  const keepsStatus =
    statusful || (context.want === "code" && (inner.shell.catches || !isSuccess(outcome.status)));
  const value = !inner.shell.catches && !keepsStatus && asValue(outcome, isolated, sink);
  if (value) return value;
  if (stderrOf(context).uses > errorUses) keepErrorsApart(context);
  return throughFile(enclose(outcome, isolated), context, keepsStatus);
}

/** `capture` would also take the errors that `2>&1` has sent to the output around it. */
function keepErrorsApart(context: Context): void {
  const { facts, id, variant } = context.unit;
  const errors = stderrOf(context);
  const isMerged = errors.kind === "routed" && errors.stream === "stdout";
  const isApart = facts.has(`errors-apart:${id}`);
  if (isMerged || isApart) facts.add(`errors-apart:${id}`);
  if (isMerged && (isApart || !variant))
    warn(
      context,
      "error messages from here are captured with this output, and do not go where `2>&1` sends them",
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
  if (pipesErrors(expr)) return recordOf(nu`or-failure { ${expr} | complete }`, body, context);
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
  if (body.length > 0 || mayBeOn(context, "pipefail") || (kind !== "null" && kind !== "stderr"))
    return undefined;
  const quiet = kind === "null" && bare("--quiet");
  if (isSuccess(status)) {
    const code = raises.status !== undefined && [bare("--builtin"), int(raises.status)];
    return recordOf(nu`outcome-of ${quiet} ${code} ${closure([], [toText(output)])}`, [], context);
  }
  if (status.kind !== "found" || output.kind !== "lines" || context.want !== "test") return undefined;
  return { body, output: linesFlow(nu`lines-of ${quiet} ${closure([], [output.expr])}`), status };
}

function asValue(
  { body }: Outcome,
  { inner, changesEnvironment }: Isolated,
  sink: Sink & { kind: "routed" },
): Collected | undefined {
  const returned = returnOutput(body, sink, sink.into === "capture");
  if (!returned) return undefined;
  const expr = call("do", {
    kind: "closure",
    parameters: [],
    body: returned.body,
    scopeOnly: !changesEnvironment,
  });
  const raises =
    inner.want === "exit" && inner.unit.facts.count(`exits:${inner.shell.id}`) > 0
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
    tail: undefined,
  });
  // The closure of `capture` is a scope already.
  const [only, ...others] = body;
  const [scope] = only?.kind === "call" && only.name === "do" && others.length === 0 ? only.args : [];
  const block = scope?.kind === "closure" ? scope.body : body;
  return { body: [], output: bytesFlow(nu`capture ${closure([], block)}`), status: SUCCESS };
}

export const subshellRule: CommandRule<Subshell> = {
  id: "syntax/subshell",
  summary: "`( ... )` becomes a closure, run with `do`",
  explanation:
    "The environment, and the current folder with it, is scoped in Nushell: what a closure changes is undone when it ends. So `do { cd dir; ... }` is a subshell without a new process. Where the subshell can `exit`, the `subshell` helper catches that and gives the status.",
  kinds: ["subshell"],
  translate: (node, context) => isolate(asGroup(node), context),
};

const bodies = new WeakMap<Subshell, Command>();

/** The body as a group, so that `set -e` applies to each of its commands. */
function asGroup(node: Subshell): Command {
  const group = bodies.get(node) ?? { kind: "group", body: node.body, redirects: [], range: node.range };
  bodies.set(node, group);
  return group;
}
