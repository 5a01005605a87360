/** `<(...)` and `>(...)` where a file name is needed: a temporary file stands in for the pipe. */
import type { Single } from "../../src/engine/argument.js";
import { collect, isolate } from "../../src/engine/commands/isolation.js";
import { type Context, nested, warn } from "../../src/engine/context.js";
import { traced, tracedBlock } from "../../src/engine/dispatch.js";
import { type Bytes, type Flow, type Lines, relayed, toStream } from "../../src/engine/flow.js";
import { flowSource, sharedSource } from "../../src/engine/input.js";
import { settle } from "../../src/engine/settle.js";
import { isWatched, markLive, paceAt, pipeFlow, pipeOf, started } from "../../src/engine/stages.js";
import { newSink, stdoutOf, withErrorsPiped, withInput, write } from "../../src/engine/streams.js";
import { assume } from "../../src/engine/style.js";
import { temporary } from "../../src/engine/temporaries.js";
import type { Value } from "../../src/engine/value.js";
import { processRule } from "../../src/engine/words/rules.js";
import { Pace } from "../../src/model/pace.js";
import { isWellKnown } from "../../src/model/programs.js";
import { May } from "../../src/model/traits.js";
import type { Block, Expr, Statement } from "../../src/nu/ast.js";
import { after, bare, call, closure, declare, list, str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { contains } from "../../src/nu/walk.js";
import type { ProcessSubstitution } from "../../src/syntax/bash/ast.js";
import { asCommand } from "../../src/syntax/bash/groups.js";

function mayBeMissing(node: Statement): boolean {
  if (node.kind === "external") return node.command.kind !== "string" || !isWellKnown(node.command.value);
  return node.kind === "call" && node.name === "open";
}

/** A flow that gives nothing where it cannot be started. */
function unlessMissing(flow: Bytes | Lines, quiet: boolean, context: Context): Flow {
  if (!quiet && (!contains(flow.expr, mayBeMissing) || assume(context, "stop-on-failure"))) return flow;
  const [empty, stream] = flow.kind === "lines" ? [list([]), flow.expr] : [str(""), relayed(flow.expr)];
  return {
    kind: flow.kind,
    expr: nu`stream-of ${quiet && bare("--quiet")} ${empty} ${closure([], [stream])}`,
  };
}

/** Whether the reader of `< <(...)` must get the output as it is made. */
export function mustFlow(part: ProcessSubstitution, context: Context, isGroup: boolean): boolean {
  const pace = paceAt(asCommand(part.body), context);
  return pace === Pace.endless || (pace === Pace.slow && isGroup && isWatched(context));
}

/** The output of `<(...)`, whose failure is not that of the command which reads it. */
export function processOutput(part: ProcessSubstitution, outer: Context, reading?: "whole" | "live"): Flow {
  const [isRead, isLiveStage] = [reading !== undefined, reading === "live"];
  const context = { ...nested(outer), rule: processRule.id };
  const { body, output, raises, end } = collect(asCommand(part.body), context, "pipe", false, isLiveStage);
  if (end) {
    context.setup.push(...tracedBlock(body, context));
    context.cleanup.unshift(nu`${end} | ignore`);
    return output;
  }
  if (output.kind === "line")
    return { ...output, value: { ...output.value, expr: after(body, output.value.expr) } };
  const flow: Flow = {
    ...output,
    expr: traced(after(body, output.expr), context),
    ...(output.kind === "bytes" && output.external ? { external: "ignored" } : {}),
  };
  const quiet = raises?.messages.kind === "null";
  if (isLiveStage) return markLive(raises ? unlessMissing(flow, quiet, context) : flow);
  const isSafe = isRead && flow.kind === "bytes" && flow.external && !contains(flow.expr, mayBeMissing);
  if (!raises || (!quiet && (isSafe || assume(context, "stop-on-failure")))) return flow;
  if (flow.kind === "bytes") {
    const text = nu`text-of ${quiet && bare("--quiet")} ${closure([], [withErrorsPiped(toStream(flow))])}`;
    return { kind: "bytes", expr: traced(text, context) };
  }
  const expr = quiet
    ? nu`try { ${flow.expr} } catch { [] }`
    : nu`try { ${flow.expr} } catch { report-error; [] }`;
  return { kind: flow.kind, expr: traced(expr, context) };
}

/** A program would be handed the file itself, and could tell: gzip records its time. */
function throughPipe(file: Expr): Flow {
  return { kind: "bytes", expr: nu`open --raw ${file} | collect`, piped: true };
}

function isCollected(context: Context): boolean {
  const stdout = stdoutOf(context);
  return stdout.kind === "routed" && stdout.into !== undefined;
}

/** The commands of `>(...)`, reading this flow. */
function readerOf(part: ProcessSubstitution, flow: Flow, outer: Context): Block {
  const context: Context = { ...nested(outer), setup: [], cleanup: [] };
  const source = sharedSource(flowSource(flow), context.site.opened?.get(part), context);
  const inner = { ...context, streams: withInput(context.streams, 0, source) };
  const { body } = settle(isolate(asCommand(part.body), inner), inner);
  return [...context.setup, ...body, ...context.cleanup];
}

/** The pipe of a `> >(...)` that runs beside the command, or undefined where its output would be collected. */
export function startReader(part: ProcessSubstitution, outer: Context, isForRest: boolean): Expr | undefined {
  if (isCollected(outer)) return undefined;
  const context = { ...outer, rule: processRule.id };
  const [reader, pipe] = [temporary(context, "output"), temporary(context, "pipe")];
  const block = closure([pipe.name], readerOf(part, pipeFlow(pipe), context));
  context.setup.push(traced(declare("let", reader.name, call("start-reader", block)), context));
  context.cleanup.unshift(nu`end-reader ${reader} ${isForRest && [bare("--timeout"), bare("10sec")]}`);
  return reader;
}

export function processSubstitution(
  part: ProcessSubstitution,
  outer: Context,
): Value & Pick<Single, "temporaryFile" | "content" | "spareFile"> {
  const context = { ...outer, rule: processRule.id };
  const file = temporary(context, "file");
  const create: Statement[] = [traced(declare("let", file.name, nu`mktemp --tmpdir`), context)];
  const remove: Statement[] = [nu`rm --permanent ${file}`];
  const value = { expr: file, type: "string", traits: May.holdNonDigit, temporaryFile: true } as const;
  if (part.direction === ">") {
    if (isCollected(context))
      warn(
        context,
        "this process runs after the whole command, and its output is neither piped nor captured; write to a temporary file, and read that",
      );
    const reader = readerOf(part, throughPipe(file), context);
    context.setup.push(...create);
    context.cleanup.push(...reader, ...remove);
    return value;
  }
  if (paceAt(asCommand(part.body), context) === Pace.endless) {
    const pipe = pipeOf(started(processOutput(part, context, "live"), context));
    return { ...value, expr: pipe ?? file };
  }
  const flow = processOutput(part, context);
  create.push(...write(flow, { ...newSink("null"), kind: "file", path: file, truncate: false }));
  context.setup.push(...create);
  context.cleanup.push(...remove);
  const spareFile = (): void => {
    for (const [list, added] of [
      [context.setup, create],
      [context.cleanup, remove],
    ] as const)
      list.splice(list.indexOf(added[0] as Statement), added.length);
  };
  return { ...value, content: () => flow, spareFile };
}
