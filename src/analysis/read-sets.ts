/** Completes each function's set of the globals that it reads with those of the functions that it calls. */
import { Use } from "../model/variables.js";
import type { Call } from "./site.js";
import type { Run } from "./unit.js";

/** Whether the caller has learnt of a new read. Its variable is shared if the caller may have given it a value. */
function passReads({ point, callee, site }: Call): boolean {
  const { run } = point;
  const before = run.reads.size;
  for (const name of callee.run?.reads ?? []) {
    const own = point.own(name);
    const isLate = point.deferred && point.mayChangeLater(name, point.knowledgeOf(name));
    if (own.assigned !== "no" || isLate) run.use(name, own.local).uses |= Use.shared;
    if (
      own.foreign ||
      isLate ||
      (point.deferred && own.local) ||
      site.assigned?.some((use) => use.name === name)
    )
      run.use(name, own.local).uses |= Use.escapes;
    if (isLate) run.use(name, own.local).uses |= Use.readByTrap;
    if (own.assigned !== "yes" && run.unit.variant) run.reads.add(name);
  }
  return run.reads.size > before;
}

/** Runs `update` on each run, callees first, until it tells of no change. Only recursion needs a second round. */
export function untilSettled(runs: readonly Run[], update: (run: Run) => boolean): void {
  const stale = new Set(runs.toReversed());
  const reachable = new Set(runs);
  for (const run of stale) {
    stale.delete(run);
    if (!update(run)) continue;
    for (const { point } of run.unit.callers.values()) if (reachable.has(point.run)) stale.add(point.run);
  }
}

export function completeReadSets(runs: readonly Run[]): void {
  untilSettled(runs, ({ calls }) => calls.filter(passReads).length > 0);
}
