/** Standard input: who reads it, and whether it can be handed over whole or must be read piece by piece. */
import { type Context, warn } from "../../src/engine/context.js";
import { bytesFlow, type Flow, toText } from "../../src/engine/flow.js";
import { type Source, stdinOf } from "../../src/engine/streams.js";
import { temporary } from "../../src/engine/temporaries.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare, declare, str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import type { Appetite } from "../commands/programs.js";

/** `piecewise` reads only a part, as `read` does, so that a later reader gets the rest. */
export type Reader = "certain" | "possible" | "piecewise";

export function flowSource(flow: Flow): Source & { kind: "flow" } {
  return { kind: "flow", flow, taken: { value: false }, groups: [] };
}

export function noteReader(context: Context, source: Source, reader: Reader): void {
  const { facts } = context.unit;
  for (const { id, loops } of source.groups) {
    facts.add(`${reader === "possible" ? "possible" : "certain"}-readers:${id}`, context.site);
    if (reader === "piecewise") facts.add(`piecewise:${id}`);
    if (reader !== "possible" && context.loopDepth > loops) facts.add(`repeated:${id}`);
  }
  if (source.kind === "flow") source.taken.value = true;
  if (reader === "piecewise" && (source.kind === "stdin" || (source.kind === "queue" && !source.handle)))
    facts.add("stdin-queued");
}

export function readersOf(
  { unit: { facts } }: Pick<Context, "unit">,
  id: string,
): { certain: number; possible: number; repeated: boolean } {
  return {
    certain: facts.count(`certain-readers:${id}`),
    possible: facts.count(`possible-readers:${id}`),
    repeated: facts.has(`repeated:${id}`),
  };
}

/** Whether one reader takes all of a group's input, so that it needs no queue. */
function hasOneReader(context: Pick<Context, "unit">, id: string): boolean {
  const { certain, possible, repeated } = readersOf(context, id);
  return !repeated && (certain === 0 ? possible <= 1 : certain === 1);
}

/** The input of a group of commands, which may share it. */
export function sharedSource(source: Source, id: string, context: Context): Source {
  const groups = [...source.groups, { id, loops: context.loopDepth }];
  if (source.kind !== "flow" || hasOneReader(context, id)) return { ...source, groups };
  const { certain, possible } = readersOf(context, id);
  if (certain === 0 && possible > 1)
    warn(context, "several programs could read this input, and the first one is given all of it");
  noteReader(context, source, "certain");
  const handle = temporary(context, "input");
  context.setup.push(declare("let", handle.name, nu`${toText(source.flow)} | open-input`));
  return { kind: "queue", handle, groups: groups.slice(-1) };
}

/** The flag that names a queue to `read-line` and `read-rest`. */
export function queueFlag(source: Source): Expr[] {
  if (source.kind === "stdin") return [];
  if (source.kind === "queue") return [bare("--from"), source.handle ?? nu`$env.streams?.stdin?`];
  return [bare("--from"), nu`${source.kind === "flow" ? toText(source.flow) : str("")} | open-input`];
}

export function wholeInput(context: Context, source: Source): Flow {
  if (source.kind === "flow") return source.flow;
  if (source.kind === "null") return bytesFlow(str(""));
  const isQueued = source.kind === "queue" || context.unit.facts.has("stdin-queued");
  return bytesFlow(isQueued ? nu`read-rest ${queueFlag(source)}` : nu`open --raw /dev/stdin`);
}

export function takeInput(context: Context, source: Source = stdinOf(context)): Flow {
  noteReader(context, source, "certain");
  return wholeInput(context, source);
}

/** Whether a reader that only might read the input is to be given it. */
export function isOffered(context: Context, source: Source): boolean {
  return !source.claimed && source.groups.every(({ id }) => readersOf(context, id).certain === 0);
}

/** What to pipe into a program: nothing where it inherits the script's input, `feed` where that is decided at run time. */
export function inputForProgram(context: Context, guess: Appetite): Flow | "feed" | undefined {
  const source = stdinOf(context);
  // A rule that took the input and then declined knew the program's options better.
  const wasTaken = source.groups.some(({ id }) =>
    context.unit.facts.has(`certain-readers:${id}`, context.site),
  );
  const appetite = wasTaken ? "certain" : guess;
  const isOwn = source.groups.length === 0;
  if (appetite === "none" && !(isOwn && source.kind === "flow")) return undefined;
  const offered = appetite === "certain" || isOffered(context, source);
  if (offered) noteReader(context, source, appetite === "certain" ? "certain" : "possible");
  if (!offered) return undefined;
  if (source.kind === "queue" && !source.handle && appetite !== "certain") return "feed";
  if (source.kind === "stdin" && !(appetite === "certain" && context.unit.facts.has("stdin-queued")))
    return undefined;
  return wholeInput(context, source);
}
