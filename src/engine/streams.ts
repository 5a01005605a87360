/** Where a command's file descriptors lead, and the statements that write to them. */
import { endsByItself } from "../model/programs.js";
import type { Block, Expr, Redirection, Statement } from "../nu/ast.js";
import { bare, call, closure, pipe, stagesOf, str } from "../nu/build.js";
import { nu } from "../nu/template.js";
import { contains } from "../nu/walk.js";
import { type Bytes, type Flow, relayed, type Table, toStream } from "./flow.js";
import { isCheap } from "./temporaries.js";
import { withoutConversion } from "./value.js";

export type StreamName = "stdout" | "stderr";

/** Sinks are compared by identity. `uses` counts the statements that were built to write to one. */
export type Sink = {
  uses: number;
  /** A program writes to it through `output-file`, so what it gets cannot become a plain value. */
  isWrittenByName?: boolean;
} &
  /** `isRelayed`: it is a job's, where a program's output is shown only through `print`. */
  (
    | { readonly kind: StreamName; readonly isRelayed?: boolean }
    | { readonly kind: "null" }
    /** `truncate` is set until a statement has been built that empties the file. */
    | { readonly kind: "file"; readonly path: Expr; truncate: boolean }
    /** Decided at run time, by the `capture` or `redirect` that is in force. */
    | {
        readonly kind: "routed";
        readonly stream: StreamName;
        readonly into?: "capture" | "pipe";
        /** Some caller leaves it as the script's own. */
        readonly mayBeTerminal?: boolean;
      }
  );

export type Source = {
  /** Several commands may read it. */
  readonly isShared?: boolean;
  /** It is the input of the command in whose words this `$(...)` stands. */
  readonly isBorrowed?: boolean;
} & (
  | { readonly kind: "stdin" | "null" }
  | { readonly kind: "flow"; readonly flow: Flow; readonly taken: { value: boolean } }
  /** Read piece by piece at run time. Without a handle it is the queue that `redirect` has put in force. */
  | { readonly kind: "queue"; readonly handle: Expr | undefined }
);

export interface Streams {
  readonly inputs: ReadonlyMap<number, Source>;
  readonly outputs: ReadonlyMap<number, Sink>;
}

export function newSink(kind: StreamName | "null"): Sink {
  return { kind, uses: 0 };
}

export function standardStreams(input: Source, stdout: Sink, stderr: Sink): Streams {
  return {
    inputs: new Map([[0, input]]),
    outputs: new Map([
      [1, stdout],
      [2, stderr],
    ]),
  };
}

export function withOutput(streams: Streams, descriptor: number, sink: Sink): Streams {
  return { ...streams, outputs: new Map(streams.outputs).set(descriptor, sink) };
}

export function withInput(streams: Streams, descriptor: number, source: Source): Streams {
  return { ...streams, inputs: new Map(streams.inputs).set(descriptor, source) };
}

export function stdoutOf({ streams }: { readonly streams: Streams }): Sink {
  return streams.outputs.get(1) ?? newSink("null");
}

export function stderrOf({ streams }: { readonly streams: Streams }): Sink {
  return streams.outputs.get(2) ?? newSink("null");
}

export function stdinOf({ streams }: { readonly streams: Streams }): Source {
  return streams.inputs.get(0) ?? { kind: "null" };
}

/** What a statement writes, kept on it so that a function which only echoes can be made to return. */
export interface Writing {
  readonly sink: Sink;
  /** Absent where the statement writes in a way of its own, as a call does. */
  readonly flow?: Flow;
  /** The statement handles the flow's errors, and shows their messages or not. */
  readonly guard?: "loud" | "quiet" | "plain";
}

const WRITING = Symbol("writing");

export function markWriting<Node extends Statement>(node: Node, writing: Writing): Node {
  return { ...node, [WRITING]: writing };
}

export function writingOf(node: Statement): Writing | undefined {
  return (node as { [WRITING]?: Writing })[WRITING];
}

export function writesTo(root: Statement | Block, sink: Sink): boolean {
  return sink.uses > 0 && contains(root, (node) => writingOf(node)?.sink === sink);
}

/** The statement that empties a file, the first time that it is asked for. */
export function openSink(sink: Sink): Block {
  if (sink.kind !== "file" || !sink.truncate) return [];
  sink.truncate = false;
  return [nu`"" | save --force ${sink.path}`];
}

/** Claims the truncation of a file for a statement that is the only one to write to it. */
export function claimsTruncation(sink: Sink): boolean {
  return sink.uses === 0 && openSink(sink).length > 0;
}

export function redirect(command: Expr, ...redirections: readonly Redirection[]): Expr {
  if (command.kind !== "redirected") return { kind: "redirected", command, redirections };
  return { ...command, redirections: [...command.redirections, ...redirections] };
}

/** The kind of pipe that follows an external program, if it carries its errors. */
export function pipesErrors(expr: Expr): "e>|" | "o+e>|" | undefined {
  const last = stagesOf(expr).at(-1);
  return last?.kind === "redirected" ? last.pipe : undefined;
}

/** For the end of a closure: the pipe that carries a program's errors needs a stage to lead to. */
export function withErrorsPiped(expr: Expr): Expr {
  return pipesErrors(expr) ? relayed(expr) : expr;
}

export const NULL_DEVICE = str("/dev/null");

/** Writes a flow. `sole` says that it is the command's final output, so it may also empty the file. */
export function write(flow: Flow | Table, sink: Sink, sole = false): Block {
  if (flow.kind === "table") return [pipe(flow.expr, call("print"))];
  const truncates = sole && claimsTruncation(sink);
  sink.uses++;
  const statement =
    flow.kind === "bytes" && flow.external
      ? writeExternal(flow, sink, truncates)
      : writeNative(flow, sink, truncates);
  return statement ? [markWriting(statement, { sink, flow })] : [];
}

function streamFlag(sink: Sink): Expr | false {
  return (sink.kind === "routed" ? sink.stream : sink.kind) === "stderr" && bare("--stderr");
}

/** The text without its final newline, where the text is a literal that ends in one. */
function asLine(flow: Flow): Expr | undefined {
  if (flow.kind === "line") return withoutConversion(flow.value.expr);
  const { expr } = flow;
  if (expr.kind === "string" && expr.value.endsWith("\n")) return { ...expr, value: expr.value.slice(0, -1) };
  const last = expr.kind === "interpolation" ? expr.parts.at(-1) : undefined;
  if (expr.kind !== "interpolation" || typeof last !== "string" || !last.endsWith("\n")) return undefined;
  return { ...expr, parts: [...expr.parts.slice(0, -1), last.slice(0, -1)] };
}

/** `print` writes a number as `into string` would. */
function withoutIntoString(lines: Expr): Expr {
  const [first, ...rest] = stagesOf(lines);
  const last = rest.at(-1);
  const converts = last?.kind === "call" && last.name === "into string" && last.args.length === 0;
  return first && converts ? { ...pipe(first, ...rest.slice(0, -1)), origin: lines.origin } : lines;
}

function writeNative(flow: Flow, sink: Sink, truncates: boolean): Expr | undefined {
  const stream = toStream(flow);
  if (sink.kind === "null") return isCheap(stream) ? undefined : nu`${stream} | ignore`;
  if (sink.kind === "file")
    return nu`${stream} | save ${bare(truncates ? "--force" : "--append")} ${sink.path}`;
  if (flow.kind === "lines" && sink.kind !== "routed")
    return nu`${withoutIntoString(flow.expr)} | print ${streamFlag(sink)} --raw`;
  const line = asLine(flow);
  const flag = streamFlag(sink);
  if (sink.kind === "routed") return line ? nu`say ${flag} ${line}` : nu`${stream} | emit ${flag}`;
  if (line) return nu`print ${flag} ${line}`;
  if (stream.kind === "string" || stream.kind === "interpolation")
    return nu`print ${flag} --no-newline ${stream}`;
  return nu`${stream} | print ${flag} ${flow.kind === "bytes" && bare("--raw")} --no-newline`;
}

const PIPED_STREAMS = { "o+e>|": "o+e", "e>|": "e" } as const;

/** Filters and the programs for files write the same wherever their output goes. */
function caresForTerminal(stage: Expr): boolean {
  const program = stage.kind === "redirected" ? stage.command : stage;
  const name = program.kind === "external" && program.command.kind === "string" ? program.command.value : "";
  const isSilent =
    program.kind === "external" &&
    program.args.some(
      (word) => word.kind === "string" && /^(-[a-zA-Z]*[sq]|--silent|--quiet)/.test(word.value),
    );
  if (name === "curl" || name === "wget") return !isSilent;
  return /^(ls|\w*grep|less|more|jq|column|git|rsync|scp|make)$/.test(name) || !endsByItself(name);
}

function writeExternal({ expr, countsUpstream }: Bytes, sink: Sink, truncates: boolean): Expr {
  const stages = stagesOf(expr);
  const last = stages.at(-1) ?? expr;
  const piped = pipesErrors(expr);
  if (sink.kind === "routed" && sink.mayBeTerminal && !piped && caresForTerminal(last))
    return nu`${stages.slice(0, -1)} | emit-program ${closure([], [last])}`;
  if (sink.kind === "routed") return nu`${expr} | emit ${streamFlag(sink)}`;
  if (sink.kind === "stdout" && !piped && !sink.isRelayed) return expr;
  // `print` would swallow the status of the program right before it.
  if (sink.kind !== "file" && sink.kind !== "null")
    return nu`${relayed(expr)} | print ${streamFlag(sink)} --raw --no-newline`;
  const target = sink.kind === "file" ? sink.path : NULL_DEVICE;
  // With `o>` on the last program Nushell would miss the failure of an earlier one, and with `ignore` that of the last.
  if (countsUpstream)
    return nu`${expr} | save --raw ${bare(truncates || sink.kind === "null" ? "--force" : "--append")} ${target}`;
  const stream = piped ? PIPED_STREAMS[piped] : "o";
  const unpiped = last.kind === "redirected" ? { ...last, pipe: undefined } : last;
  const operator = sink.kind === "null" || truncates ? (`${stream}>` as const) : (`${stream}>>` as const);
  const [first, ...rest] = [...stages.slice(0, -1), redirect(unpiped, { operator, target })];
  return first ? pipe(first, ...rest) : expr;
}
