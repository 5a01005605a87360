/** The stages of a pipeline before the last: their flow, and those of their statuses that count. */
import type { ShellUse } from "../../src/analysis/site.js";
import { wantOfStage } from "../../src/analysis/subshells.js";
import { collect, type Collected } from "../../src/engine/commands/isolation.js";
import { type Context, nested, siteOf, warn } from "../../src/engine/context.js";
import { exitShell } from "../../src/engine/exits.js";
import { markPlain, stopsAtFailure } from "../../src/engine/failure-policy.js";
import { bytesFlow, expressionOf, type Flow, lineFlow, toText } from "../../src/engine/flow.js";
import { flowSource, sharedSource } from "../../src/engine/input.js";
import { usageOf } from "../../src/engine/polish/usage.js";
import {
  codeStatus,
  isSuccess,
  type Raising,
  type Result,
  type Status,
  SUCCESS,
  testStatus,
} from "../../src/engine/result.js";
import { discard, exitIfEmpty, stored } from "../../src/engine/settle.js";
import { isWatched, markLive, paceAt, pipeOf, started } from "../../src/engine/stages.js";
import { pipesErrors, stdoutOf, withInput, write } from "../../src/engine/streams.js";
import { assume, isIdiomatic } from "../../src/engine/style.js";
import { bind, isCheap, temporary } from "../../src/engine/temporaries.js";
import { collectsInput, forgivesFailure, isCutOff, Pace, stopsEarly } from "../../src/model/pace.js";
import type { Expr, Statement } from "../../src/nu/ast.js";
import { after, declare, member, pipe, stagesOf } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { contains } from "../../src/nu/walk.js";
import type { Command } from "../../src/syntax/bash/ast.js";
import { asGroup } from "../../src/syntax/bash/groups.js";
import { forEachCommand } from "../../src/syntax/bash/walk.js";
import { commandName } from "../../src/syntax/bash/words.js";
import { actsAsGroup, failsBeforeSaving } from "../streams/redirects.js";

/** Whose status counts: the last stage's, the last that failed, or each for itself. */
type Counting = "last" | "pipefail" | "each";

function withPlainStages(flow: Flow): Flow {
  const [first, ...rest] = flow.kind === "bytes" ? stagesOf(flow.expr).map(markPlain) : [];
  return flow.kind === "bytes" && first
    ? { ...flow, expr: { ...pipe(first, ...rest), origin: flow.expr.origin } }
    : flow;
}

function isProgram({ output }: Collected): boolean {
  return output.kind === "bytes" && output.external !== undefined;
}

export class Chain {
  readonly body: Statement[] = [];
  /** The statuses of the stages so far, where they count. */
  readonly statuses: Status[] = [];
  raises: Raising | undefined;
  ignoresUpstream = false;

  /** Some stage can fail before the last one starts, as when it opens a file. */
  mayStopEarly = false;
  /** That of the slowest stage so far. */
  private pace: number = Pace.quick;
  /** The present stage goes on until a later one stops reading. */
  private isCutOff = false;
  /** What must follow the last stage. */
  readonly cleanup: Statement[] = [];
  /** The last stage is a translated `grep`. */
  endsInSearch = false;
  /** Some stage is a program whose failure counts, and is left for Nushell to notice. */
  hasPrograms = false;
  /** Such a stage has been stored in a variable, which hides its failure. */
  hidesFailure = false;
  flow: Flow | undefined;

  constructor(
    readonly context: Context,
    readonly counting: Counting,
    /** The status of each program is kept, because Nushell would not notice it fail. */
    readonly keepsPrograms: boolean,
  ) {}

  /** The context of the next stage. */
  next(stage: Command, want: Context["want"]): { context: Context; drain: () => void } {
    const { context } = this;
    const around = { ...context, setup: this.body, cleanup: this.cleanup };
    const flow = this.flow && this.isolatedFrom(stage, this.flow, around);
    const source = flow && flowSource(flow);
    const input =
      source && actsAsGroup(stage, context)
        ? sharedSource(source, context.site.opened?.get(stage), around)
        : source;
    const streams = input ? withInput(context.streams, 0, input) : context.streams;
    if (input?.kind === "queue") this.hidesFailure ||= this.hasPrograms;
    this.pace = Math.max(this.pace, paceAt(stage, context));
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
    return { context: { ...context, streams, want, setup: prepared }, drain };
  }

  /** A flow runs where it is used, so it must be started before a stage such as `(cd dir; tar x)` changes anything. */
  private isolatedFrom(stage: Command, flow: Flow, around: Context): Flow {
    if (pipeOf(flow) || !canDisturb(stage, flow, this.context)) return flow;
    if (flow.kind === "line") {
      const text = temporary(around, "text");
      this.body.push(declare("let", text.name, flow.value.expr));
      return lineFlow({ ...flow.value, expr: text, integer: undefined });
    }
    this.hidesFailure ||= this.hasPrograms;
    // An archive may be too large to keep in a variable.
    if (this.pace > (isIdiomatic(around) ? Pace.slow : Pace.quick)) return started(flow, around);
    const data = temporary(around, "data");
    this.body.push(declare("let", data.name, flow.kind === "lines" ? flow.expr : toText(flow)));
    return { kind: flow.kind, expr: data };
  }

  absorb(result: Result): void {
    this.body.push(...result.body);
    this.ignoresUpstream ||= result.ignoresUpstream ?? false;
    if (result.raises && this.raises?.messages.kind !== "stderr") this.raises = result.raises;
    else if (result.raises)
      this.raises = { ...result.raises, messages: this.raises?.messages ?? result.raises.messages };
  }

  /** Whether this stage's output must reach the later ones as it is made. */
  private mustFlow(later: readonly Command[]): boolean {
    if (this.pace === Pace.endless) return true;
    return this.pace === Pace.slow && isWatched(this.context) && !later.some(collectsInput);
  }

  /** Keeps the status of a stage that runs beside the script. */
  private awaited(end: Expr, stage: Command): void {
    const isForgiven = this.counting === "pipefail" && forgivesFailure(stage, this.context.fragment);
    if (this.counting === "last" || isForgiven) return void this.cleanup.unshift(nu`${end} | ignore`);
    const code = temporary(this.context, "code");
    this.cleanup.unshift(bind(code, end));
    this.statuses.push(codeStatus(code));
  }

  add(stage: Command, later: readonly Command[]): void {
    const counts = this.counting !== "last";
    // Its error would end the script before the later stages have run.
    const isApart = counts && writesElsewhere(stage, this.context);
    const want = isApart
      ? "code"
      : wantOfStage(this.context.want, this.counting, actsAsGroup(stage, this.context));
    const { context, drain } = this.next(stage, want);
    const isLiveStage = this.mustFlow(later);
    const startsCutOff = !this.isCutOff && isCutOff(stage, later, context.fragment, context.program.outline);
    this.isCutOff =
      startsCutOff || (this.isCutOff && later.some((each) => stopsEarly(each, context.fragment)));
    if (startsCutOff && this.counting === "pipefail")
      warn(
        context,
        "under `pipefail` bash fails with status 141 when a later stage cuts this one off, and the translation does not; add `|| true` to the stage if that is meant",
      );
    const isCounted = counts && !this.isCutOff;
    const result = collect(
      stage,
      context,
      "pipe",
      this.counting === "each" ||
        isApart ||
        (isCounted && (this.keepsPrograms || (isLiveStage && isSearch(stage, context))) && "programs"),
      isLiveStage,
    );
    this.hasPrograms ||= isCounted && result.output.kind === "bytes" && result.output.external !== undefined;
    drain();
    const quiet =
      result.raises?.messages.kind === "null" &&
      !counts &&
      !(result.output.kind === "bytes" && result.output.external);
    this.mayStopEarly ||= !quiet && !actsAsGroup(stage, context) && failsBeforeSaving(result);
    if (result.end) {
      this.absorb(result);
      this.awaited(result.end, stage);
      this.flow = result.output;
    } else if (quiet && !isLiveStage) {
      this.absorb({ ...result, body: [], raises: undefined });
      this.flow = orNothing(result);
    } else if (!counts && isProgram(result) && this.mayStopAt(result)) {
      // A test does not see the failure of a program before its filter, so it needs no `try` for that.
      this.absorb(this.context.want === "test" ? { ...result, raises: undefined } : result);
      this.flow = withPlainStages(result.output);
    } else {
      this.absorb(result);
      this.flow = isCounted || this.counting === "each" ? this.counted(result) : this.ignored(result);
    }
    if (isLiveStage && this.flow) markLive(this.flow);
  }

  /** Whether the style lets this program's failure end the script, as it does in any pipeline of Nushell's. */
  private mayStopAt({ output, raises, status }: Collected): boolean {
    const { context } = this;
    const code = [expressionOf(output)];
    if (!raises || !isSuccess(status) || !isIdiomatic(context)) return false;
    if (context.want !== "test") return stopsAtFailure(code, raises, nested(context));
    return this.endsInSearch && raises.messages.kind !== "null" && assume(context, "stop-on-failure");
  }

  private ignored({ output, status }: Collected): Flow {
    if (status.kind !== "found") this.body.push(...discard(status));
    return output.kind === "bytes" && output.external ? { ...output, external: "ignored" } : output;
  }

  private counted({ output, status }: Collected): Flow {
    const { context } = this;
    const isCaptured = abortsCapture(context);
    if (status.kind === "found" && isCaptured && output.kind === "lines")
      return { ...output, view: undefined, expr: exitIfEmpty(output.expr, context) } as Flow;
    if (isSuccess(status) || status.kind === "known") {
      this.statuses.push(status.kind === "known" ? status : SUCCESS);
      // Nushell sees an earlier stage fail only where the pipeline is a statement.
      return output.kind === "bytes" && output.external && isCaptured
        ? abortingOnFailure(output.expr, context)
        : output;
    }
    this.hidesFailure ||= status.kind === "found" && this.hasPrograms;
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

/** A program whose output is redirected away from its pipe. */
function writesElsewhere(stage: Command, context: Context): boolean {
  if (stage.kind !== "simple" || !siteOf(context, stage).isExternal || siteOf(context, stage).calls)
    return false;
  const firstOutput = stage.redirects.find(({ operator }) => operator.includes(">"));
  return firstOutput !== undefined && (firstOutput.descriptor ?? 1) === 1;
}

export function isSearch(stage: Command, context: Context): boolean {
  return /grep$/.test(commandName(stage) ?? "") && !siteOf(context, stage).isExternal;
}

/** The stage's own subshell, and those inside it. */
function shellsIn(stage: Command, { scope }: Context): ShellUse[] {
  const shells: (ShellUse | undefined)[] = [];
  forEachCommand(stage, (node) => {
    shells.push(
      scope.sites.get(node)?.shell,
      node.kind === "subshell" ? scope.sites.get(asGroup(node.body))?.shell : undefined,
    );
  });
  return shells.filter((shell) => shell !== undefined);
}

/** Whether a stage may change what the flow depends on before it reads. A `while read` loop opens its input first. */
function canDisturb(stage: Command, flow: Flow, context: Context): boolean {
  const { loop } = siteOf(context, stage);
  const { plan } = context.program;
  const isOneCommand = stage.kind === "simple" && !/^(eval|source|\.)$/.test(commandName(stage) ?? "");
  if (isOneCommand || plan.inputs.goesOverLines(loop)) return false;
  if (context.site.opened?.get(stage) && !plan.inputs.hasOneReader(context.site.opened.get(stage)))
    return false;
  const expr = expressionOf(flow);
  const readsVariable = contains(expr, ({ kind }) => kind === "variable");
  const shells = shellsIn(stage, context);
  if (shells.some((shell) => plan.writes.changesEnvironment(shell))) return readsVariable || !isCheap(expr);
  return readsVariable && shells.some(({ assigned }) => assigned.size > 0);
}

export function abortsCapture(context: Context): boolean {
  const sink = stdoutOf(context);
  return sink.kind === "routed" && sink.into === "capture" && context.want === "exit";
}

function abortingOnFailure(program: Expr, context: Context): Flow {
  if (!pipesErrors(program))
    return { kind: "bytes", expr: nu`do --capture-errors { ${program} }`, external: "counted" };
  const result = temporary(context, "result");
  const code = member(result, "exit_code");
  const check = nu`if ${code} != 0 { ${exitShell(context, code)} }`;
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
