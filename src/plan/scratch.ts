/** Finds the globals that a function only uses as scratch space, though other code shares one of that name. */
import type { Analysis } from "../analysis/analyse.js";
import type { Run } from "../analysis/unit.js";
import {
  isName,
  OFTEN_EXPORTED,
  PRESETS,
  Use,
  USUALLY_EXPORTED,
  type VariableUse,
} from "../model/variables.js";

/** The function and all that may be waiting for it. */
function withCallers(run: Run, { callsOf }: Analysis): Set<Run> {
  const found = new Set([run]);
  for (const each of found) for (const { point } of callsOf(each)) found.add(point.run);
  return found;
}

function isOrdinary(name: string, { declarations }: Analysis): boolean {
  return (
    isName(name) &&
    !PRESETS.has(name) &&
    !USUALLY_EXPORTED.test(name) &&
    !OFTEN_EXPORTED.test(name) &&
    !declarations.isOpen(name) &&
    ![declarations.exportedLate, declarations.extended, declarations.arrayNames].some((set) => set.has(name))
  );
}

/** The uses whose values neither come from outside their function nor leave it. */
export function scratchUses(analysis: Analysis): Set<VariableUse> {
  const { runs, sources } = analysis;
  const scratch = new Set<VariableUse>();
  // Other files read the variables of a module or a library.
  if (sources.options.module || sources.libraries.size > 0) return scratch;
  const bits = new Map<string, number>();
  for (const { globals, locals } of runs)
    for (const { name, uses } of [...globals.values(), ...locals.values()])
      bits.set(name, (bits.get(name) ?? 0) | uses);
  for (const run of runs) {
    let callers: Run[] | undefined;
    const isReadAfterwards = (name: string): boolean =>
      (callers ??= [...withCallers(run, analysis)]).some(
        ({ globals, locals }) =>
          ((globals.get(name)?.uses ?? 0) | (locals.get(name)?.uses ?? 0)) & Use.escapes,
      );
    for (const use of run.unit.variant ? run.globals.values() : []) {
      const { name } = use;
      const all = bits.get(name) ?? 0;
      if (!(all & Use.shared) || use.uses & Use.shared || use.assignments === 0 || run.reads.has(name))
        continue;
      // Each caller keeps a call's status for itself.
      if (name === "?" || (!(all & Use.readByTrap) && isOrdinary(name, analysis) && !isReadAfterwards(name)))
        scratch.add(use);
    }
  }
  return scratch;
}
