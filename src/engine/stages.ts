import { paceOf } from "../model/pace.js";
import type { Block, Expr, Statement } from "../nu/ast.js";
import { call, closure, declare, member } from "../nu/build.js";
import { nu } from "../nu/template.js";
import type { Command } from "../syntax/bash/ast.js";
import type { Context } from "./context.js";
import { bytesFlow, type Flow } from "./flow.js";
import { sealed } from "./polish/guards.js";
import { type Sink, stdoutOf, write } from "./streams.js";
import { temporary } from "./temporaries.js";
/** Output that is read while it is being made, where a closure alone would have to finish first. */
const live = new WeakSet<Flow | Sink>();

/** Marks a flow whose parts are to be handled as they come, or a sink that leads to one. */
export function markLive<Stream extends Flow | Sink>(stream: Stream): Stream {
  live.add(stream);
  return stream;
}

export function isLive(stream: Flow | Sink): boolean {
  return live.has(stream);
}

/** Whether anybody can tell when the command at this place writes. */
export function isWatched(context: Context): boolean {
  const sink = stdoutOf(context);
  if (context.want === "test" || sink.kind === "null") return false;
  if (sink.kind !== "routed") return true;
  if (!sink.into) return !context.program.plan.usesOf(context.unit.plan.run.unit).stdout.has("capture");
  return isLive(sink) || (sink.into === "pipe" && !context.shell.parent);
}

export function paceAt(node: Command, { fragment, program }: Context): number {
  return paceOf(node, fragment, program.outline);
}

/** The pipe of each flow that comes from a stage. */
const pipes = new WeakMap<Flow, Expr>();

export function pipeOf(flow: Flow): Expr | undefined {
  return pipes.get(flow);
}

export function pipeFlow(pipe: Expr): Flow {
  const flow = markLive(bytesFlow(nu`open --raw ${pipe}`));
  pipes.set(flow, pipe);
  return flow;
}

export interface Stage {
  readonly start: Statement;
  readonly output: Flow;
  /** Gives the status. It must run, and only once the reader is done. */
  readonly end: Expr;
}

/** Runs a block beside the script. It writes with `say` and `emit`, and its value is its status or nothing. */
export function startStage(block: Block, context: Context): Stage {
  const stage = temporary(context, "stage");

  return {
    start: declare("let", stage.name, call("start-stage", closure([], block))),
    output: pipeFlow(member(stage, "pipe")),
    end: call("end-stage", stage),
  };
}

/** The same flow, started now: in the present folder, and with the present variables. Its status is dropped. */
export function started(flow: Flow, context: Context): Flow {
  if (pipeOf(flow)) return flow;
  const sink: Sink = { kind: "routed", stream: "stdout", into: "pipe", uses: 0 };
  const { start, output, end } = startStage(sealed(write(flow, sink)), context);
  context.setup.push(start);
  context.cleanup.unshift(nu`${end} | ignore`);
  return output;
}
