/** `a | b | c`: each stage's rule builds on the flow of the one before, so that stages can fuse. */
import type { Command, Pipeline } from "../../src/bash/ast.js";
import { type Context, sourceOf, warn } from "../../src/engine/context.js";
import { exitShell } from "../../src/engine/exits.js";
import { bytesFlow, type Flow, toText } from "../../src/engine/flow.js";
import { usageOf } from "../../src/engine/polish/usage.js";
import type { CommandRule } from "../../src/engine/program.js";
import {
  asCode,
  asTest,
  codeStatus,
  isSuccess,
  type Outcome,
  type Raising,
  type Result,
  type Status,
  SUCCESS,
  succeeds,
  testStatus,
} from "../../src/engine/result.js";
import { decline } from "../../src/engine/rule.js";
import { discard, exitIfEmpty, failureOf, noteFailure, settle, stored } from "../../src/engine/settle.js";
import { pipesErrors, stderrOf, stdoutOf, withInput, write } from "../../src/engine/streams.js";
import { bind, isCheap, temporary } from "../../src/engine/temporaries.js";
import { lineFlow } from "../../src/engine/flow.js";
import { textValue } from "../../src/engine/value.js";
import type { Expr, Statement } from "../../src/nu/ast.js";
import { after, and, declare, list, member, not } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { flowSource, sharedSource } from "../streams/input.js";
import { actsAsGroup } from "../streams/redirects.js";
import { isOn } from "../variables/options.js";
import { type Collected, collect, isolate } from "./isolation.js";
import { streamsForEver } from "./programs.js";
import { run } from "./run.js";
import { assignPipeStatus, isPipeStatusRead } from "./status.js";

/** Whose status counts: the last stage's, the last that failed, or each for itself. */
type Counting = "last" | "pipefail" | "each";

class Chain {
  readonly body: Statement[] = [];
  /** The statuses of the stages so far, where they count. */
  readonly statuses: Status[] = [];
  raises: Raising | undefined;
  insulate = false;
  private stages = 0;
  /** The stages that are programs, and whose failure counts. */
  private readonly programs: string[] = [];
  flow: Flow | undefined;

  constructor(
    readonly context: Context,
    readonly counting: Counting,
  ) {}

  /** The context of the next stage. */
  next(
    stage: Command,
    want: Context["want"],
    tail: Context["tail"],
  ): { context: Context; drain: () => void } {
    const { flow, context } = this;
    const source = flow && flowSource(flow);
    const setup: Statement[] = [];
    const id = `${context.site}|${this.stages++}`;
    const input =
      source && actsAsGroup(stage, context) ? sharedSource(source, id, { ...context, setup }) : source;
    const streams = input ? withInput(context.streams, 0, input) : context.streams;
    this.body.push(...setup);
    const prepared: Statement[] = [];
    const drain = (): void => {
      // The stage's own words may read its input, as in `a | echo "$(cat)"`, and then come after it.
      const { needs } = usageOf(prepared);
      const readsInput = this.body.some((node) => node.kind === "declare" && needs.has(node.name));
      (readsInput ? this.body : context.setup).push(...prepared);
      // A stage that does not read its input does not keep the stage before from running.
      if (flow && source && !source.taken.value)
        this.body.push(
          ...write(flow.kind === "bytes" && flow.external === "ignored" ? bytesFlow(toText(flow)) : flow, {
            kind: "null",
            uses: 0,
          }),
        );
    };
    return { context: { ...context, streams, want, tail, setup: prepared }, drain };
  }

  absorb(result: Result): void {
    this.body.push(...result.body);
    this.insulate ||= result.insulate ?? false;
    if (result.raises && this.raises?.messages.kind !== "stderr") this.raises = result.raises;
    else if (result.raises)
      this.raises = { ...result.raises, messages: this.raises?.messages ?? result.raises.messages };
  }

  add(stage: Command): void {
    const counts = this.counting !== "last";
    const position = String(this.stages);
    const keepsStatus = this.context.unit.facts.has(`stored-stages:${this.context.site}`, position);
    const { want, tail } = this.context;
    // What a group wrote before it failed must still reach the next stage.
    const mayAbort = want === "exit" && this.counting === "pipefail" && !actsAsGroup(stage, this.context);
    const { context, drain } = this.next(
      stage,
      !counts ? "ignore" : mayAbort ? "exit" : "code",
      counts ? tail : undefined,
    );
    const result = collect(
      stage,
      counts ? context : { ...context, checked: context.checked && actsAsGroup(stage, context) },
      "pipe",
      this.counting === "each" || keepsStatus,
    );
    const isProgram = keepsStatus || (result.output.kind === "bytes" && result.output.external);
    if (counts && isProgram && !streamsForEver(sourceOf(context, stage))) this.programs.push(position);
    drain();
    const quiet =
      result.raises?.messages.kind === "null" &&
      !counts &&
      !(result.output.kind === "bytes" && result.output.external);
    this.absorb(quiet ? { ...result, body: [], raises: undefined } : result);
    this.flow = quiet ? orNothing(result) : counts ? this.counted(result) : this.ignored(result);
  }

  /** A flow that is stored in a variable hides the failure of the programs in it, so their status must be kept. */
  noteStored(): void {
    for (const position of this.programs)
      this.context.unit.facts.add(`stored-stages:${this.context.site}`, position);
  }

  private ignored({ output, status }: Collected): Flow {
    if (status.kind !== "found") this.body.push(...discard(status));
    return output.kind === "bytes" && output.external ? { ...output, external: "ignored" } : output;
  }

  private counted({ output, status }: Collected): Flow {
    const { context } = this;
    const isCaptured = abortsCapture(context);
    if (status.kind === "found" && isCaptured && output.kind === "lines") {
      noteFailure(context, "one");
      return { ...output, view: undefined, expr: exitIfEmpty(output.expr, context) } as Flow;
    }
    if (isSuccess(status) || status.kind === "known") {
      this.statuses.push(status.kind === "known" ? status : SUCCESS);
      // Nushell sees an earlier stage fail only where the pipeline is a statement.
      return output.kind === "bytes" && output.external && isCaptured
        ? abortingOnFailure(output.expr, context)
        : output;
    }
    if (status.kind === "found") this.noteStored();
    const kept = isCheap(toText(output)) && status.kind !== "found" ? undefined : stored(output, context);
    if (!kept && status.kind === "code" && status.expr.kind === "member")
      return (this.statuses.push(status), output);
    const name = temporary(context, "stage");
    const known = status.kind === "found" ? testStatus(kept?.found ?? name) : { ...status, expr: name };
    this.body.push(...(kept?.body ?? []), ...(status.kind === "found" ? [] : [bind(name, status.expr)]));
    this.statuses.push(known);
    return kept?.flow ?? output;
  }
}

function abortsCapture(context: Context): boolean {
  const sink = stdoutOf(context);
  return sink.kind === "routed" && sink.into === "capture" && context.want === "exit";
}

/** Nushell sees a program fail only where its pipeline is a statement, and not inside an argument or a `for`. */
function showsFailures({ body, output, status }: Result, context: Context): boolean {
  if (abortsCapture(context)) return true;
  if (status.kind === "found" && context.want !== "exit") return false;
  const statements = [
    ...body,
    ...(output && output.kind !== "line" ? [output.expr] : []),
    ...(status.kind === "test" && context.want === "test" ? [status.expr] : []),
  ];
  const isProgram = (stage: Expr): boolean =>
    stage.kind === "external" ||
    stage.kind === "redirected" ||
    (stage.kind === "call" && ["with-env", "feed"].includes(stage.name));
  // A program that is the last stage says nothing of those before it.
  return statements.some((node) => node.kind === "pipeline" && node.stages.slice(0, -1).some(isProgram));
}

function abortingOnFailure(program: Expr, context: Context): Flow {
  if (!pipesErrors(program))
    return { kind: "bytes", expr: nu`do --capture-errors { ${program} }`, external: "counted" };
  const result = temporary(context, "result");
  const code = member(result, "exit_code");
  const check = nu`if ${code} != 0 { ${exitShell(context, code, "failing")} }`;
  return {
    kind: "bytes",
    expr: after([bind(result, nu`${program} | complete`), check], member(result, "stdout")),
  };
}

/** The output of a stage whose errors nobody sees, or nothing if it fails. */
function orNothing({ body, output }: Collected): Flow {
  if (output.kind === "lines")
    return { kind: "lines", expr: nu`try { ${after(body, output.expr)} } catch { [] }` };
  return { kind: "bytes", expr: nu`try { ${after(body, toText(output))} } catch { "" }` };
}

function lastFailure(statuses: readonly Status[]): Status {
  const failing = statuses.filter((status) => !isSuccess(status));
  if (failing.length < 2) return failing[0] ?? SUCCESS;
  if (failing.every((status) => failureOf(status) === "one")) return testStatus(and(...failing.map(asTest)));
  return codeStatus(nu`${list(failing.map(asCode))} | where $it != 0 | last | default 0`);
}

function runStages(stages: readonly Command[], context: Context): Result {
  const last = stages.at(-1);
  if (!last) return succeeds();
  if (isOn(context, "lastpipe")) decline("`lastpipe` runs the last stage in the shell itself");
  const observed =
    context.want !== "ignore" || context.tail !== undefined || context.unit.variant !== undefined;
  const pipefail = observed && isOn(context, "pipefail");
  const chain = new Chain(
    context,
    isPipeStatusRead(context) ? "each" : pipefail && context.want !== "ignore" ? "pipefail" : "last",
  );
  if (pipefail && chain.counting === "last") noteFailure(context, "raise");
  for (const stage of stages.slice(0, -1)) chain.add(stage);
  const mustKeep = chain.counting === "each" || chain.statuses.some((status) => !isSuccess(status));
  const { context: final, drain } = chain.next(
    last,
    chain.counting === "each" ? "code" : context.want,
    context.tail,
  );
  const result = isolate(last, final);
  drain();
  if (!showsFailures(result, context)) chain.noteStored();
  if (!mustKeep || (isSuccess(result.status) && chain.counting !== "each")) {
    chain.absorb(result);
    return {
      ...result,
      body: chain.body,
      raises: chain.raises,
      insulate: chain.insulate,
      status: mustKeep ? lastFailure(chain.statuses) : result.status,
    };
  }
  return finishCounted(chain, result, pipefail);
}

/** The last stage has a status of its own, which must be weighed with the others. */
function finishCounted(chain: Chain, result: Result, pipefail: boolean): Result {
  const { context, statuses, body } = chain;
  const settled = settle(result, { ...context, want: "code" });
  const name = temporary(context, "stage");
  body.push(
    ...settled.body,
    bind(name, settled.status.kind === "test" ? settled.status.expr : asCode(settled.status)),
  );
  statuses.push({ kind: settled.status.kind === "test" ? "test" : "code", expr: name });
  if (chain.counting === "each") body.push(...assignPipeStatus(context, statuses.map(asCode)));
  return { body, raises: chain.raises, status: lastFailure(pipefail ? statuses : statuses.slice(-1)) };
}

function unnegated({ stages }: Pipeline, context: Context): Result {
  const [only] = stages;
  return only && stages.length === 1 ? run(only, context) : runStages(stages, context);
}

function negated(node: Pipeline, context: Context): Outcome {
  const inner: Context = {
    ...context,
    want: context.want === "ignore" ? "ignore" : "test",
    tail: undefined,
    checked: false,
    outermost: false,
  };
  const { body, status } = settle(unnegated(node, inner), inner);
  noteFailure({ ...context, checked: false }, "one");
  return context.want === "ignore" ? succeeds(body) : { body, status: testStatus(not(asTest(status))) };
}

export const pipelineRule: CommandRule<Pipeline> = {
  id: "syntax/pipeline",
  summary: "A pipeline stays a pipeline, of values where it can",
  explanation:
    "Between Nushell's own commands flow lists and strings, not bytes, so text is split with `lines` once and joined with `to text` once. Nushell always has `pipefail` on; where bash would ignore an earlier program's failure, that program is wrapped in `do { ... }`.",
  kinds: ["pipeline"],
  translate(node, context) {
    const translate = (): Result => (node.negated ? negated(node, context) : unnegated(node, context));
    return node.timed ? timed(translate, context) : translate();
  },
};

function timed(translate: () => Result, context: Context): Result {
  const started = temporary(context, "started");
  const elapsed: Expr = nu`$"\nreal\t((date now) - ${started})"`;
  if (context.unit.facts.count("sites:TIMEFORMAT") > 0)
    warn(context, "TIMEFORMAT is not followed: only the elapsed time is shown");
  context.setup.push(declare("let", started.name, nu`date now`));
  context.cleanup.push(...write(lineFlow(textValue(elapsed)), stderrOf(context)));
  return translate();
}
