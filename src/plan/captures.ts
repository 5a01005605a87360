/**
 * Nushell's parser lists a top-level `let` or `const` once for each chain of calls that leads to a `def` which reads
 * it. Chains multiply with each level of calls, so a large script could take minutes and gigabytes to load.
 */
import type { Analysis } from "../analysis/analyse.js";
import type { Run } from "../analysis/unit.js";

const MOST_CHAINS = 20_000;

/** The globals that too many chains reach, and that must therefore live in `$env`. */
export function overCapturedGlobals({ runs, callsOf }: Analysis): Set<string> {
  const chains = new Map<Run, number>();
  const captures = new Map<string, number>();
  // The second round counts the calls that lead back, as those through a dispatcher do.
  for (const run of [...runs, ...runs]) {
    const isCounted = chains.has(run);
    const count = callsOf(run).reduce((sum, { point }) => sum + (chains.get(point.run) ?? 0), 0) || 1;
    chains.set(run, count);
    if (isCounted)
      for (const { name } of run.globals.values()) captures.set(name, (captures.get(name) ?? 0) + count);
  }
  return new Set([...captures].filter(([, count]) => count > MOST_CHAINS).map(([name]) => name));
}
