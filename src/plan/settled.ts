/** Finds the globals that the opening of the script settles for good, so that a `def` below can read them. */
import type { Analysis } from "../analysis/analyse.js";
import { callStarts } from "../analysis/calls.js";
import { readsArguments } from "../model/flags/names.js";

/** Its words alone do not show whether such a command reads the script's arguments, or encloses what follows. */
const UNCLEAR = /\b(getopts|eval|trap|exec|source)\b/;

/** Of `names`, whose values only pass from callers to callees. */
export function settledGlobals({ runs, top, sources }: Analysis, names: readonly string[]): string[] {
  if (names.length === 0 || sources.options.module || sources.libraries.size > 0) return [];
  const firstReads = new Map<string, number>();
  for (const call of top.calls)
    for (const name of call.callee.run?.reads ?? [])
      firstReads.set(name, Math.min(firstReads.get(name) ?? Infinity, callStarts.get(call) ?? Infinity));
  const lastWrites = new Map<string, number>();
  for (const { globals, locals } of runs)
    for (const { name, assignedUntil } of [...globals.values(), ...locals.values()])
      lastWrites.set(name, Math.max(lastWrites.get(name) ?? 0, assignedUntil));
  const { body, text } = sources.script;
  return names.filter((name) => {
    const written = lastWrites.get(name) || Infinity;
    const { command, range, background } = body.items.find((item) => item.range.end >= written) ?? {};
    if (!command || !range || background || command.kind === "function") return false;
    const isClear = !UNCLEAR.test(text.slice(range.start, range.end)) && !readsArguments([command]);
    return isClear && range.end <= (firstReads.get(name) ?? Infinity);
  });
}
