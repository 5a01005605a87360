/** Standard input: handed over whole to its one reader, or read piece by piece from a queue. */
import type { Input } from "../analysis/site.js";
import type { InputUse } from "../model/programs.js";
import type { Expr } from "../nu/ast.js";
import { bare, declare, str } from "../nu/build.js";
import { nu } from "../nu/template.js";
import { type Context, warn } from "./context.js";
import { bytesFlow, type Flow, toText } from "./flow.js";
import { isLive, markLive, pipeOf, started } from "./stages.js";
import { type Source, stdinOf, type Streams, withInput } from "./streams.js";
import { temporary } from "./temporaries.js";

export function flowSource(flow: Flow): Source & { kind: "flow" } {
  return { kind: "flow", flow, taken: { value: false } };
}

export function markRead(source: Source): void {
  if (source.kind === "flow") source.taken.value = true;
}

function isQueuedByCallee(input: Input | undefined, { program: { plan } }: Context): boolean {
  return (
    input?.readers.some(({ how }) => typeof how !== "string" && plan.functionOf(how).input === "queued") ??
    false
  );
}

/** The input of a group of commands, which may share it. */
export function sharedSource(source: Source, input: Input | undefined, context: Context): Source {
  const { inputs } = context.program.plan;
  const isWhole =
    source.kind !== "flow" ||
    (inputs.hasOneReader(input) && !(isLive(source.flow) && isQueuedByCallee(input, context)));
  if (source.kind !== "flow" || isWhole) return { ...source, isShared: true };
  const { certain, possible } = inputs.readersOf(input);
  if (certain === 0 && possible > 1 && !isLive(source.flow))
    warn(
      context,
      "several programs could read this input, and the first one is given all of it; store it in a file, and give each program its part",
    );
  return queued(source, context);
}

/** A file that the script makes with `mkfifo` has no end to read up to. */
function namedPipeOf(flow: Flow, { fragment }: Context): Expr | undefined {
  return flow.kind === "bytes" && flow.file && fragment.text.includes("mkfifo") ? flow.file : undefined;
}

/** The same input, to be read piece by piece. */
export function queued(source: Source & { kind: "flow" }, context: Context): Source {
  const { flow } = source;
  markRead(source);
  const pipe = isLive(flow) ? pipeOf(started(flow, context)) : namedPipeOf(flow, context);
  const handle = temporary(context, "input");
  context.setup.push(
    declare("let", handle.name, pipe ? nu`serve-input ${pipe}` : nu`${toText(flow)} | open-input`),
  );
  if (pipe) context.cleanup.unshift(nu`job kill ${handle}`);
  return { kind: "queue", handle, isShared: true };
}

/** The flag that names a queue to `read-line` and `read-rest`. */
export function queueFlag(source: Source): Expr[] {
  if (source.kind === "stdin") return [];
  if (source.kind === "queue") return [bare("--from"), source.handle ?? nu`$env.streams?.stdin?`];
  return [bare("--from"), nu`${source.kind === "flow" ? toText(source.flow) : str("")} | open-input`];
}

function wholeInput(context: Context, source: Source): Flow {
  const { plan } = context.unit;
  const isPipedIn =
    source.kind === "flow" && plan.input === "piped" && context.site.input?.kind === "inherited";
  if (isPipedIn && context.program.plan.usesOf(plan.run.unit).inputs.has("live")) markLive(source.flow);
  if (source.kind === "flow") return source.flow;
  if (source.kind === "null") return bytesFlow(str(""));
  const isQueued = source.kind === "queue" || context.program.plan.inputs.isStdinQueued;
  return bytesFlow(isQueued ? nu`read-rest ${queueFlag(source)}` : nu`open --raw /dev/stdin`);
}

export function takeInput(context: Context, source: Source = stdinOf(context)): Flow {
  markRead(source);
  return wholeInput(context, source);
}

function hasOtherReader({ site }: Context): boolean {
  return site.input?.readers.some((reader) => reader.site !== site) ?? true;
}

/** The streams that a `$(...)` in a command's words runs with. */
export function lentStreams(context: Context): Streams {
  const source = stdinOf(context);
  return source.kind === "flow" && !source.isShared
    ? withInput(context.streams, 0, { ...source, isBorrowed: true })
    : context.streams;
}

/** The program of such a function reads what each caller pipes to it. */
function isFedByCallers({ unit: { plan }, program }: Context): boolean {
  return plan.isWrapper && [...program.plan.usesOf(plan.run.unit).inputs].some((kind) => kind !== "stdin");
}

/** What to pipe into a program: nothing where it inherits the script's input, `feed` where that is decided at run time. */
export function inputForProgram(context: Context, use: InputUse): Flow | "feed" | undefined {
  const { inputs } = context.program.plan;
  const source = stdinOf(context);
  const isCertain = use === "certain";
  if (use === "none" && (source.isShared || source.kind !== "flow")) return undefined;
  // A second use of a pipe would run the stages before it again.
  if (source.isBorrowed && !isCertain && hasOtherReader(context)) return undefined;
  const isOwn = !source.isShared && (source.kind === "flow" || source.kind === "null");
  if (!isCertain && !isOwn && !inputs.isOffered(context.site.input, context.site)) return undefined;
  if (source.kind === "queue" && !source.handle && !isCertain) return "feed";
  return source.kind === "stdin" && !(isCertain && inputs.isStdinQueued && !isFedByCallers(context))
    ? undefined
    : takeInput(context, source);
}
