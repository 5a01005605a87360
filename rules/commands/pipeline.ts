/** `a | b | c`: each stage's rule builds on the flow of the one before, so that stages can fuse. */
import { posix } from "node:path";
import { Declined } from "../../src/declined.js";
import { isolate } from "../../src/engine/commands/isolation.js";
import { run } from "../../src/engine/commands/run.js";
import { assignPipeStatus } from "../../src/engine/commands/status.js";
import { type Context, nested, orRefuse, warn } from "../../src/engine/context.js";
import { drafted } from "../../src/engine/dispatch.js";
import { bytesFlow, type Flow, lineFlow, mapFlow } from "../../src/engine/flow.js";
import { withoutFailure } from "../../src/engine/dependable.js";
import type { CommandRule } from "../../src/engine/program.js";
import {
  asCode,
  asTest,
  codeStatus,
  isSuccess,
  type Outcome,
  type Result,
  type Status,
  succeeds,
  SUCCESS,
  testStatus,
} from "../../src/engine/result.js";
import { settle } from "../../src/engine/settle.js";
import { isLive, markLive } from "../../src/engine/stages.js";
import { goingOnWithoutFile } from "../../src/engine/stream-forms.js";
import { stderrOf, stdoutOf, write } from "../../src/engine/streams.js";
import { isIdiomatic } from "../../src/engine/style.js";
import { bind, temporary } from "../../src/engine/temporaries.js";
import { intValue, textValue } from "../../src/engine/value.js";
import { isOn } from "../../src/engine/variables/options.js";
import { leavesLoop, onlyPrints } from "../../src/model/pace.js";
import type { Block, Expr, Statement } from "../../src/nu/ast.js";
import { and, bare, closure, declare, list, not, stagesOf } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import type { Command, Pipeline } from "../../src/syntax/bash/ast.js";
import { literalText } from "../../src/syntax/bash/words.js";
import { openEarly, writesBeforeReading } from "../streams/redirects.js";
import { abortsCapture, Chain, isSearch } from "./chain.js";
import { mustGoOn } from "./missing-input.js";

function insideScope(node: Statement): Block {
  const [scope] = node.kind === "call" && node.name === "do" ? node.args : [];
  return scope?.kind === "closure" && scope.scopeOnly ? scope.body : [node];
}

/** Nushell sees a program fail only where its pipeline is a statement, and not inside an argument or a `for`. */
function showsFailures({ body, output, status }: Result, context: Context): boolean {
  if (abortsCapture(context)) return true;
  if (status.kind === "found" && context.want !== "exit") return false;
  const statements = [
    ...body.flatMap(insideScope),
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

function lastFailure(statuses: readonly Status[]): Status {
  const failing = statuses.filter((status) => !isSuccess(status));
  if (failing.length < 2) return failing[0] ?? SUCCESS;
  if (failing.every((status) => status.kind === "test" || (status.kind === "known" && status.code === 1)))
    return testStatus(and(...failing.map(asTest)));
  return codeStatus(nu`${list(failing.map(asCode))} | where $it != 0 | last | default 0`);
}

/** Bash creates the last stage's file while the first is still starting, so a listing of that folder has it. */
function earlyOutput([first, ...later]: readonly Command[]): Block {
  const last = later.at(-1);
  const [program, ...args] =
    first?.kind === "simple" ? first.words.map((word) => literalText(word) ?? "?") : [];
  if ((program !== "find" && program !== "ls") || !last || !("redirects" in last)) return [];
  const firstOption = args.findIndex((word) => /^[-(!]/.test(word));
  const given =
    program === "ls"
      ? args.filter((word) => !word.startsWith("-"))
      : args.slice(0, firstOption < 0 ? undefined : firstOption);
  const isListed = (path: string): boolean =>
    (given.length > 0 ? given : ["."]).some((folder) => {
      const inside = posix.relative(posix.join("/", folder), posix.join("/", path));
      return !inside.startsWith("..") && inside !== "" && (program === "find" || !inside.includes("/"));
    });
  return last.redirects.flatMap(({ operator, target }) => {
    const path = operator === ">" || operator === ">>" ? literalText(target) : undefined;
    return path && /^(\.\/)?\w[\w./-]*$/.test(path) && isListed(path) ? [nu`touch ${path}`] : [];
  });
}

/** A compound command and a search both hold their input in a value, where Nushell misses a program's failure. */
function holdsInput(stages: readonly Command[], context: Context): boolean {
  const searches = (stage: Command): boolean => isSearch(stage, context);
  const last = stages.at(-1);
  const mayBeEach =
    last?.kind === "while" &&
    context.want === "exit" &&
    (isIdiomatic(context) ? !leavesLoop(last, /^(break|continue|return|exit)$/) : onlyPrints(last));
  return (
    !abortsCapture(context) && ((last?.kind !== "simple" && !mayBeEach) || stages.slice(1, -1).some(searches))
  );
}

const HIDDEN = new Declined("a failure is hidden");

function countingOf({ site, want }: Context, pipefail: boolean): Chain["counting"] {
  if (site.memory.statusRead === "stages") return "each";
  return pipefail && want !== "ignore" ? "pipefail" : "last";
}

function runStages(stages: readonly Command[], context: Context): Result {
  const pipefail =
    (context.want !== "ignore" || context.unit.plan.variant !== undefined) && isOn(context, "pipefail");
  const counting = countingOf(context, pipefail);
  if (counting === "pipefail" && !holdsInput(stages, context)) {
    const streamed = drafted(context, (draft) => stream(stages, draft));
    if (streamed !== HIDDEN) return orRefuse(context, streamed, succeeds());
  }
  const chain = new Chain(context, counting, true);
  return finishChain(chain, runChain(stages, chain), pipefail);
}

/** Leaves failures for Nushell to notice. Only the last stage's own rule can tell whether it lets one through. */
function stream(stages: readonly Command[], context: Context): Result | Declined {
  const chain = new Chain(context, "pipefail", false);
  const result = runChain(stages, chain);
  const isHidden = chain.hidesFailure || (chain.hasPrograms && !showsFailures(result, context));
  if (isHidden) return HIDDEN;
  const { output } = result;
  const countsUpstream = chain.hasPrograms && output?.kind === "bytes";
  return finishChain(
    chain,
    countsUpstream ? { ...result, output: { ...output, countsUpstream } } : result,
    true,
  );
}

/** A later stage must not take the file's name in place of its content. */
function withoutFile(flow: Flow): Flow {
  const changed = mapFlow(flow, goingOnWithoutFile);
  const going = changed.kind === "bytes" && changed.file ? bytesFlow(changed.expr) : changed;
  return isLive(flow) ? markLive(going) : going;
}

/** Gives the result of the last stage. */
function runChain(stages: readonly Command[], chain: Chain): Result {
  const { context } = chain;
  const last = stages.at(-1);
  if (!last) return succeeds();
  if (!context.point.mayBeOn("noclobber")) chain.body.push(...earlyOutput(stages));
  chain.endsInSearch = isSearch(last, context);
  for (const [index, stage] of stages.slice(0, -1).entries()) {
    chain.add(stage, stages.slice(index + 1));
    if (index > 0 || !chain.flow || !chain.raises || !mustGoOn(stages, context, chain.counting !== "last"))
      continue;
    chain.flow = withoutFile(chain.flow);
    // A search whose status counts has been stored.
    const stored = chain.body.at(-1);
    if (stored?.kind === "declare")
      chain.body.splice(-1, 1, { ...stored, value: goingOnWithoutFile(stored.value) });
  }
  const { context: final, drain } = chain.next(last, chain.counting === "each" ? "code" : context.want);
  const result = isolate(last, final);
  drain();
  if (chain.mayStopEarly) chain.body.push(...openOutput(last, result, context));
  return result;
}

function finishChain(chain: Chain, result: Result, pipefail: boolean): Result {
  const count = countOrZero(chain, result);
  if (count) return count;
  const mustKeep = chain.statuses.some((status) => !isSuccess(status));
  if (chain.counting === "each" || chain.cleanup.length > 0 || (mustKeep && !isSuccess(result.status)))
    return finishCounted(chain, result, pipefail);
  chain.absorb(result);
  return {
    ...result,
    body: chain.body,
    raises: chain.raises,
    ignoresUpstream: chain.ignoresUpstream,
    status: mustKeep ? lastFailure(chain.statuses) : result.status,
  };
}

/** Creates or empties the last stage's own file, which would otherwise wait for the output. */
function openOutput(last: Command, { sink }: Result, context: Context): Block {
  if (last.kind !== "simple" || !writesBeforeReading(last) || context.point.mayBeOn("noclobber")) return [];
  if (sink?.kind !== "file" || sink === stdoutOf(context) || sink.uses > 0) return [];
  return openEarly(sink.path, !sink.truncate, context);
}

/** In `a | wc -l`, a failure of `a` still leaves 0 to print or to calculate with. */
function countOrZero(
  { context, counting, raises, body, mayStopEarly }: Chain,
  result: Result,
): Result | undefined {
  const sink = stdoutOf(context);
  const value = result.output?.kind === "line" ? result.output.value : undefined;
  const last = value && stagesOf(value.expr).at(-1);
  const counts = last?.kind === "call" && /^(length|count-lines|count-words)$/.test(last.name);
  const isAlone = body.length + result.body.length === 0 && !result.raises && isSuccess(result.status);
  const isCaptured = sink.kind === "routed" && sink.into === "capture" && (result.sink ?? sink) === sink;
  if (
    !value ||
    !counts ||
    !raises ||
    !isAlone ||
    !(isCaptured || (mayStopEarly && !isIdiomatic(context))) ||
    counting !== "last"
  )
    return undefined;
  const quiet = raises.messages.kind === "null" && bare("--quiet");
  const unfailing = isIdiomatic(context) ? undefined : withoutFailure(value.expr);
  const count = unfailing ?? nu`count-of ${quiet} ${closure([], [value.expr])}`;
  return { ...result, output: lineFlow(intValue(count)) };
}

/** The last stage has a status of its own, which must be weighed with the others. */
function finishCounted(chain: Chain, result: Result, pipefail: boolean): Result {
  const { context, statuses, body } = chain;
  const isWeighed = chain.counting === "each" || statuses.some((each) => !isSuccess(each));
  // Where a failure ends the script, that of the last stage can do so at once.
  const endsAtOnce = context.want === "exit" && chain.counting !== "each" && chain.cleanup.length > 0;
  const want = isWeighed && !endsAtOnce ? "code" : context.want;
  const { body: last, status } = settle(result, { ...context, want });
  body.push(...last);
  if (isSuccess(status) && chain.counting !== "each") statuses.push(status);
  else {
    const name = temporary(context, "stage");
    body.push(bind(name, status.kind === "test" ? status.expr : asCode(status)));
    statuses.push({ kind: status.kind === "test" ? "test" : "code", expr: name });
  }
  body.push(...chain.cleanup);
  if (chain.counting === "each") body.push(...assignPipeStatus(context, statuses.map(asCode)));
  return { body, raises: chain.raises, status: lastFailure(pipefail ? statuses : statuses.slice(-1)) };
}

function unnegated({ stages }: Pipeline, context: Context): Result {
  const [only] = stages;
  return only && stages.length === 1 ? run(only, context) : runStages(stages, context);
}

function negated(node: Pipeline, context: Context): Outcome {
  const inner = nested(context, context.want === "ignore" ? "ignore" : "test");
  const { body, status } = settle(unnegated(node, inner), inner);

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
  if (context.program.plan.sets("TIMEFORMAT"))
    warn(
      context,
      "TIMEFORMAT is not followed: only the elapsed time is shown; run the command under `/usr/bin/time -f` for other figures",
    );
  context.setup.push(declare("let", started.name, nu`date now`));
  context.cleanup.push(...write(lineFlow(textValue(elapsed)), stderrOf(context)));
  return translate();
}
